// Package display shows markup and pictures. Every cell has it without an import.
package display

import "github.com/fusepath/fusepath/kernel/internal/compiled/hook"

// Data maps MIME types to the forms of one value.
type Data map[string]any

// SimpleRender lets data stand for itself.
func (d Data) SimpleRender() map[string]any { return d }

// String is the text for clients that show none of the forms.
func (Data) String() string { return "display data" }

// Show displays values now. An error as the last of them stops the cell.
func Show(values ...any) { hook.Worker.Show(values...) }

// Auto returns a value as it would be displayed.
func Auto(value any) Data { return hook.Worker.Render(value) }

// HTML marks text as HTML.
func HTML(text string) Data { return Data{"text/html": text} }

// Markdown marks text as Markdown.
func Markdown(text string) Data { return Data{"text/markdown": text} }

// SVG marks text as an SVG picture.
func SVG(text string) Data { return Data{"image/svg+xml": text} }

// PNG marks bytes as a PNG picture.
func PNG(image []byte) Data { return Data{"image/png": image} }
