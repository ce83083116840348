package frame

import "github.com/fusepath/fusepath/internal/display"

// SimpleRender returns the frame by MIME type, which is how notebooks show it.
func (f *Frame) SimpleRender() map[string]any { return display.Render(f) }
