package plotting

import (
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

var (
	//go:embed explorer.html
	explorerMarkup string
	//go:embed explorer.js
	explorerScript string
)

// An Explorer is a figure with sliders for lambda1 and lambda2. The whole path
// travels inside its HTML, so the browser redraws the exact fit with no kernel
// and no network. Where scripts do not run it is a still picture.
type Explorer struct {
	still *Figure // its last panel is the one redrawn
	spec  explorerSpec
}

// explorerSpec is Spec in explorer.js, which describes the fields.
type explorerSpec struct {
	Chain   *chainSpec   `json:"chain,omitempty"`
	Picture *pictureSpec `json:"picture,omitempty"`
	Lambda1 slider       `json:"lambda1"`
	Lambda2 slider       `json:"lambda2"`
	Area    [4]vg.Length `json:"area"`
	Range   [2]float64   `json:"range"`
	Colors  []string     `json:"colors"`
}

type slider struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// String describes the explorer in one line.
func (e *Explorer) String() string {
	if e == nil || e.still == nil {
		return "empty explorer"
	}
	return "explorer of a " + e.still.String()
}

// Plot returns the panel that the sliders redraw. Its labels may be changed;
// what is drawn inside it shows only in the still picture.
func (e *Explorer) Plot() *plot.Plot {
	if e == nil || e.still == nil {
		return nil
	}
	return e.still.layout.Panels[len(e.still.layout.Panels)-1]
}

// HTML returns the explorer as a self-contained fragment. A page may hold any number.
func (e *Explorer) HTML() string {
	var fragment strings.Builder
	if err := e.write(&fragment, "fragment"); err != nil {
		return template.HTMLEscapeString(err.Error())
	}
	return fragment.String()
}

// SimpleRender returns the explorer by MIME type, which is how gophernotes and
// fusepath-kernel show a cell's last value.
func (e *Explorer) SimpleRender() map[string]any {
	bundle := map[string]any{"text/plain": e.String(), "text/html": e.HTML()}
	if e != nil && e.still != nil {
		bundle["image/png"] = e.still.PNG()
	}
	return bundle
}

// Save writes an HTML page if path ends in .html, and otherwise the still
// picture as [Figure.Save] does. On failure an existing file is left as it was.
func (e *Explorer) Save(path string) error {
	switch format := formatOf(path); {
	case e == nil || e.still == nil:
		return errEmptyExplorer
	case format == "html" || format == "htm":
		return atomicfile.Write(path, func(w io.Writer) error { return e.write(w, "page") })
	case CheckFormat(path) != nil:
		return fmt.Errorf("plotting: cannot save an explorer as %q: the name must end in .html, .png, .svg or .pdf", path)
	}
	return e.still.Save(path)
}

var errEmptyExplorer = errors.New("plotting: the explorer is empty")

func (e *Explorer) write(w io.Writer, part string) error {
	if e == nil || e.still == nil {
		return errEmptyExplorer
	}
	const sharpness = 1.5 // image pixels in a CSS pixel
	drawn, err := e.still.render("png", sharpness*chart.ScreenDPI)
	if err != nil {
		return err
	}
	spec, area, width, height := e.spec, drawn.areas[len(drawn.areas)-1], e.still.Width, e.still.Height
	spec.Area = [4]vg.Length{area.Min.X / width, 1 - area.Max.Y/height, area.Size().X / width, area.Size().Y / height}
	encoded, err := json.Marshal(spec)
	if err != nil {
		return fmt.Errorf("plotting: %w", err)
	}
	markup, err := template.New("").Parse(explorerMarkup)
	if err != nil {
		return err
	}
	return markup.ExecuteTemplate(w, part, map[string]any{
		"Spec":    string(encoded),
		"Still":   template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(drawn.file)),
		"Alt":     e.still.String(),
		"Width":   int(width.Dots(chart.ScreenDPI)),
		"Height":  int(height.Dots(chart.ScreenDPI)),
		"Caption": "The fit at " + lambdasLabel(spec.Lambda1.Value, spec.Lambda2.Value) + ". The sliders appear where scripts may run.",
		"Script":  template.JS(explorerScript),
	})
}
