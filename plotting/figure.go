package plotting

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

// pageWidth is the width of a figure across both columns of a journal's page.
const pageWidth = 7.2 * vg.Inch

// A Figure is one or more gonum plots on a page. It is drawn anew each time it
// is shown or saved, so changes to its fields and its plots take effect.
type Figure struct {
	// Title is written above the panels. It may be empty.
	Title string
	// Width and Height are the size of the page, each from 1 to 100 inches.
	Width, Height vg.Length

	kind   string
	layout chart.Layout
}

func newFigure(kind string, height vg.Length, panels ...*plot.Plot) *Figure {
	return &Figure{Width: pageWidth, Height: height, kind: kind, layout: chart.Layout{Panels: panels}}
}

// addNote adds a sentence to the line under the panels.
func (f *Figure) addNote(format string, args ...any) {
	f.layout.Note = strings.TrimSpace(f.layout.Note + " " + fmt.Sprintf(format, args...))
}

// Plot returns the first panel, to change or to add to.
func (f *Figure) Plot() *plot.Plot {
	if panels := f.Plots(); len(panels) > 0 {
		return panels[0]
	}
	return nil
}

// Plots returns every panel, row by row.
func (f *Figure) Plots() []*plot.Plot {
	if f == nil {
		return nil
	}
	return slices.Clone(f.layout.Panels)
}

// String describes the figure in one line.
func (f *Figure) String() string {
	if f.Plot() == nil {
		return "empty figure"
	}
	description := "figure: " + f.kind
	if f.Title != "" {
		description += ", " + chart.Shorten(f.Title, 80)
	}
	return strings.TrimSpace(description + ". " + f.layout.Note)
}

// CheckFormat returns the error that Save would give for the extension of
// path, so that a program can refuse it before doing any work.
func CheckFormat(path string) error {
	if !slices.Contains([]string{"png", "svg", "pdf"}, formatOf(path)) {
		return fmt.Errorf("plotting: cannot save a figure as %q: the name must end in .png, .svg or .pdf", path)
	}
	return nil
}

func formatOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// Save writes the figure as PNG, SVG or PDF, by the extension of path. On
// failure an existing file is left as it was.
func (f *Figure) Save(path string) error {
	if err := CheckFormat(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return f.Encode(w, formatOf(path)) })
}

// Encode writes the figure in the format "png", "svg" or "pdf". Pixels are
// drawn at 300 dots per inch, or fewer where that would pass four megapixels.
func (f *Figure) Encode(w io.Writer, format string) error {
	drawn, err := f.render(format, chart.PrintDPI)
	if err != nil {
		return err
	}
	_, err = w.Write(drawn.file)
	return err
}

// PNG returns the figure at a resolution for screens, or nil if it cannot be
// drawn; Encode gives the reason.
func (f *Figure) PNG() []byte {
	drawn, _ := f.render("png", chart.ScreenDPI)
	return drawn.file
}

// SimpleRender returns the figure by MIME type, which is how gophernotes and
// fusepath-kernel show a cell's last value.
func (f *Figure) SimpleRender() map[string]any {
	drawn, err := f.render("png", chart.ScreenDPI)
	if err != nil {
		return map[string]any{"text/plain": err.Error()}
	}
	bundle := map[string]any{"text/plain": f.String(), "image/png": drawn.file}
	if drawn.lacksGlyphs { // the browser has fonts for them, and prefers SVG
		if svg, err := f.render("svg", chart.PrintDPI); err == nil {
			bundle["image/svg+xml"] = string(svg.file)
		}
	}
	return bundle
}

type rendering struct {
	file        []byte
	areas       []vg.Rectangle // of each panel's data
	lacksGlyphs bool
}

func (f *Figure) render(format string, dpi float64) (drawn rendering, err error) {
	if f.Plot() == nil {
		return drawn, errors.New("plotting: the figure is empty")
	}
	if !(min(f.Width, f.Height) >= vg.Inch && max(f.Width, f.Height) <= 100*vg.Inch) {
		return drawn, fmt.Errorf("plotting: the figure is %.3g by %.3g inches: each side must be from 1 to 100 (write 5*vg.Inch for five)",
			f.Width/vg.Inch, f.Height/vg.Inch)
	}
	page, err := chart.NewPage(format, f.Width, f.Height, dpi, len(f.layout.Panels))
	if err != nil {
		return drawn, fmt.Errorf("plotting: %w", err)
	}
	// gonum panics on settings that users can make, such as a log axis through zero.
	defer func() {
		if cause := recover(); cause != nil {
			drawn, err = rendering{}, fmt.Errorf("plotting: cannot draw the figure: %v", cause)
		}
	}()
	areas := f.layout.Draw(draw.New(page), f.Title)
	var file bytes.Buffer
	if _, err := page.WriteTo(&file); err != nil {
		return drawn, fmt.Errorf("plotting: %w", err)
	}
	return rendering{file.Bytes(), areas, page.Spelled}, nil
}
