package fusedlasso

import "github.com/fusepath/fusepath/internal/display"

// SimpleRender returns the summary by MIME type, which is how notebooks show it.
func (f *Fit) SimpleRender() map[string]any { return display.Render(f) }

// SimpleRender returns the summary by MIME type, which is how notebooks show it.
func (d *Denoised) SimpleRender() map[string]any { return display.Render(d) }
