package display

// A Value shows itself both ways.
type Value interface {
	String() string
	HTML() string
}

// Render returns a value by MIME type, for its SimpleRender method. Given HTML
// alone, gophernotes would send no text for consoles and converters.
func Render(v Value) map[string]any {
	return map[string]any{"text/plain": v.String(), "text/html": v.HTML()}
}
