// Package render turns a cell's value into what Jupyter displays. It follows
// gophernotes' conventions, so that a value looks the same in both kernels.
// The worker links it, so it knows other modules' types only by reflection.
package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"maps"
	"reflect"
	"strings"
)

const (
	plainText = "text/plain"
	pngImage  = "image/png"
	// A slice of more than longSlice elements shows only its ends.
	longSlice, sliceEnds = 100, 10
	// So that a long slice cannot flood the page from inside a map or a struct,
	// text of more than longText bytes shows only its start.
	longText, textStart = 50_000, 2000
)

// A Bundle maps MIME types to the forms of one value.
type Bundle map[string]any

// SimpleRender lets a bundle stand for itself.
func (b Bundle) SimpleRender() map[string]any { return b }

// A Page is where a cell's displays go.
type Page interface {
	Display(Bundle)
	// Wait shows a reason if the cell is kept waiting, until done is called.
	Wait(reason string) (done func())
}

// A Method is a method without arguments by which a value displays itself.
type Method struct {
	Name   string
	Result reflect.Type
	MIME   string // empty if the result is a whole bundle
}

// Methods lists the display methods. Later ones overrule earlier ones.
var Methods = []Method{
	{"String", reflect.TypeFor[string](), plainText},
	{"Error", reflect.TypeFor[string](), plainText},
	{"HTML", reflect.TypeFor[string](), "text/html"},
	{"Markdown", reflect.TypeFor[string](), "text/markdown"},
	{"Latex", reflect.TypeFor[string](), "text/latex"},
	{"JavaScript", reflect.TypeFor[string](), "application/javascript"},
	{"SVG", reflect.TypeFor[string](), "image/svg+xml"},
	{"PNG", reflect.TypeFor[[]byte](), pngImage},
	{"JPEG", reflect.TypeFor[[]byte](), "image/jpeg"},
	{"PDF", reflect.TypeFor[[]byte](), "application/pdf"},
	{"JSON", reflect.TypeFor[map[string]any](), "application/json"},
	{"SimpleRender", reflect.TypeFor[map[string]any](), ""},
}

// Add records the result of the display method with the given MIME type.
func (b Bundle) Add(mime string, result any) {
	if mime == "" {
		maps.Copy(b, result.(map[string]any))
	} else {
		b[mime] = result
	}
}

// Values renders the values of an expression. One value beside nils displays
// itself; several print as text; nils alone give a nil bundle.
func Values(values ...any) (Bundle, error) {
	var present []any
	for _, v := range values {
		if v != nil {
			present = append(present, v)
		}
	}
	switch len(present) {
	case 0:
		return nil, nil
	case 1:
		return single(present[0])
	}
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = Text(v)
	}
	return Bundle{plainText: strings.Join(words, " ")}, nil
}

func single(value any) (Bundle, error) {
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return Bundle{plainText: "<nil>"}, nil
	}
	bundle := Bundle{}
	for _, m := range Methods {
		if method := v.MethodByName(m.Name); method.IsValid() && method.Type() == reflect.FuncOf(nil, []reflect.Type{m.Result}, false) {
			bundle.Add(m.MIME, method.Call(nil)[0].Interface())
		}
	}
	if err := bundle.addPicture(value); err != nil {
		return nil, err
	}
	if _, ok := bundle[plainText]; !ok {
		bundle[plainText] = Text(value)
	}
	if _, err := json.Marshal(bundle); err != nil {
		return nil, fmt.Errorf("cannot display a %T: %w", value, err)
	}
	return bundle, nil
}

func (b Bundle) addPicture(value any) (err error) {
	var encoded bytes.Buffer
	if picture, ok := value.(image.Image); ok {
		err = png.Encode(&encoded, picture)
	} else if isPlot(value) {
		err = drawPlot(&encoded, value)
	} else {
		return nil
	}
	b[pngImage] = encoded.Bytes()
	return err
}

// Text is fmt.Sprint, except that it abridges values that would flood a page.
func Text(value any) string {
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return "<nil>"
	}
	switch value := value.(type) {
	case fmt.Stringer, error:
		return fmt.Sprint(value)
	case Bundle:
		return "display data"
	case image.Image:
		return fmt.Sprintf("image of %d x %d pixels", value.Bounds().Dx(), value.Bounds().Dy())
	case matrix:
		return matrixText(value)
	}
	if isPlot(value) {
		return strings.TrimSpace("plot " + v.Elem().FieldByName("Title").FieldByName("Text").String())
	}
	if v.Kind() == reflect.Func { // its address would say nothing
		return v.Type().String()
	}
	if v.Kind() == reflect.Slice && v.Len() > longSlice {
		head, tail := fmt.Sprint(v.Slice(0, sliceEnds)), fmt.Sprint(v.Slice(v.Len()-sliceEnds, v.Len()))
		return fmt.Sprintf("%s ... %s (%d elements)", head[:len(head)-1], tail[1:], v.Len())
	}
	text := fmt.Sprint(value)
	if len(text) > longText && v.Kind() != reflect.String {
		return fmt.Sprintf("%s ... (%d bytes in all)", strings.ToValidUTF8(text[:textStart], ""), len(text))
	}
	return text
}
