package plotting

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func chainPath(y []float64) *onedim.Path {
	return must(onedim.Fit(context.Background(), y, onedim.Options{}))
}

func gridPath(y []float64, cols int, opt graph.Options) *graph.Path {
	return must(graph.Fit(context.Background(), y, graph.Grid(len(y)/cols, cols), opt))
}

// sampleOf spreads y over the given number of chromosomes, each one segment at zero.
func sampleOf(name string, y []float64, chromosomes int) cgh.Sample {
	sample := cgh.Sample{Profile: cgh.Profile{Name: name}}
	for k := range chromosomes {
		c := cgh.Chromosome{Name: fmt.Sprint("chr", k+1), Log2: y[k*len(y)/chromosomes : (k+1)*len(y)/chromosomes]}
		for i := range c.Log2 {
			c.Start = append(c.Start, 1+100*i)
		}
		c.End = c.Start
		sample.Chromosomes = append(sample.Chromosomes, c)
		sample.Segments = append(sample.Segments, cgh.Segment{Chromosome: c.Name, Start: 1, End: c.End[len(c.End)-1]})
	}
	return sample
}

func resultOf(samples ...cgh.Sample) *cgh.Result { return &cgh.Result{Samples: samples} }

func encode(t testing.TB, f *Figure, format string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := f.Encode(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// textOf returns the text of the figure's SVG, a line a label. The SVG must be well formed.
func textOf(t *testing.T, f *Figure) string {
	t.Helper()
	var text strings.Builder
	svg := encode(t, f, "svg")
	if bytes.Contains(svg, []byte(",NaN")) || bytes.Contains(svg, []byte(`"NaN`)) || bytes.Contains(svg, []byte("+Inf")) {
		t.Errorf("%v has coordinates that are not finite", f)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

func wantText(t *testing.T, f *Figure, labels ...string) {
	t.Helper()
	text := textOf(t, f)
	for _, label := range labels {
		if !strings.Contains(text, label) {
			t.Errorf("%v lacks the text %q", f, label)
		}
	}
}

// A view is a figure's pixels, addressed by the data of its panels.
type view struct {
	figure *Figure
	drawn  rendering
	img    image.Image
}

func viewOf(f *Figure) view {
	drawn := must(f.render("png", chart.PrintDPI))
	return view{f, drawn, must(png.Decode(bytes.NewReader(drawn.file)))}
}

// shows reports whether the colour is within two pixels of (x, y).
func (v view) shows(panel int, x, y float64, ink color.Color) bool {
	p, area, size := v.figure.Plots()[panel], v.drawn.areas[panel], v.img.Bounds().Size()
	col := int((area.Min.X.Points() + p.X.Norm(x)*area.Size().X.Points()) / v.figure.Width.Points() * float64(size.X))
	row := size.Y - int((area.Min.Y.Points()+p.Y.Norm(y)*area.Size().Y.Points())/v.figure.Height.Points()*float64(size.Y))
	for i := range 25 {
		if color.RGBAModel.Convert(v.img.At(col+i%5-2, row+i/5-2)) == color.RGBAModel.Convert(ink) {
			return true
		}
	}
	return false
}
