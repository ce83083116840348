package cgh

import "github.com/fusepath/fusepath/internal/display"

// SimpleRender returns the summary by MIME type, which is how notebooks show it.
func (r *Result) SimpleRender() map[string]any { return display.Render(r) }
