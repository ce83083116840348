// Package report writes copy-number results as one self-contained HTML page,
// with each sample's noise, plot and segments, and the plots of the cohort.
package report

import (
	"cmp"
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"slices"
	"sync"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/plotting"
	"github.com/fusepath/fusepath/plotting/internal/chart"
)

//go:embed report.html
var pageSource string

var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Parse(pageSource))
})

// Save writes the report of a result. On failure an existing file is left as it was.
func Save(path string, result *cgh.Result) error {
	if result == nil || len(result.Samples) == 0 {
		return errors.New("there are no samples to report")
	}
	return atomicfile.Write(path, func(out io.Writer) error {
		w := NewWriter(out)
		w.Note(result.Notes...)
		ctx := interrupt.Context()
		for _, sample := range result.Samples {
			if err := cmp.Or(ctx.Err(), w.Write(sample)); err != nil {
				return err
			}
		}
		return w.Close()
	})
}

// A Writer writes a report a sample at a time, and keeps no probes.
type Writer struct {
	// Options give the limits of the samples' plots, and the bands and the order of the cohort's.
	Options plotting.GenomeOptions

	out       io.Writer
	cohort    cgh.Result
	summaries []summary

	listedSegments, listedGenes int
}

// A summary is a sample's line in the overview.
type summary struct {
	Number                        int
	Name, Sex                     string
	Noise                         float64
	Probes, LeftOut, Segments     int
	Losses, Gains, Amplifications int
}

// NewWriter returns a Writer whose page is complete once it is closed.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Note adds warnings to the overview.
func (w *Writer) Note(notes ...string) { w.cohort.Notes = append(w.cohort.Notes, notes...) }

// Write adds a sample's section.
func (w *Writer) Write(sample cgh.Sample) error {
	if w.out == nil {
		return errors.New("the report has nowhere to go")
	}
	if err := w.Options.Validate(); err != nil {
		return err
	}
	plot, err := newStrip(sample, chart.Range{Min: w.Options.YMin, Max: w.Options.YMax})
	if err != nil {
		return err
	}
	line := summary{
		Number: len(w.summaries) + 1, Name: sample.Name, Sex: sample.Sex, Noise: sample.Noise,
		Probes: sample.Probes(), LeftOut: sample.LeftOut.Total(), Segments: len(sample.Segments),
		Losses: sample.Count(cgh.Loss), Gains: sample.Count(cgh.Gain), Amplifications: sample.Count(cgh.Amplification),
	}
	w.summaries = append(w.summaries, line)
	w.cohort.Samples = append(w.cohort.Samples, sample.Outline())
	listed := w.choose(sample.Segments)
	return page().ExecuteTemplate(w.out, "sample", map[string]any{
		"Summary": line, "Plot": plot, "LeftOut": sample.LeftOut, "HasCopies": sample.Purity > 0,
		"Listed": len(listed), "Rows": w.rows(listed, sample.Purity > 0),
	})
}

// Close writes the overview, which the page shows first.
func (w *Writer) Close() error {
	if len(w.summaries) == 0 {
		return errors.New("there are no samples to report")
	}
	var heatMap, frequencies template.URL
	if len(w.summaries) > 1 {
		var errs [2]error
		heatMap, errs[0] = w.picture(plotting.HeatMapWith)
		frequencies, errs[1] = w.picture(plotting.FrequenciesWith)
		if err := errors.Join(errs[:]...); err != nil {
			return err
		}
	}
	return page().ExecuteTemplate(w.out, "overview", map[string]any{
		"Summaries": w.summaries, "Notes": w.cohort.Notes, "HeatMap": heatMap, "Frequencies": frequencies,
	})
}

// picture returns a figure as a data URL, or "" if there is nothing to draw.
func (w *Writer) picture(draw func(*cgh.Result, plotting.GenomeOptions) (*plotting.Figure, error)) (template.URL, error) {
	if !slices.ContainsFunc(w.cohort.Samples, func(s cgh.Sample) bool { return len(s.Segments) > 0 }) {
		return "", nil
	}
	figure, err := draw(&w.cohort, w.Options)
	if err != nil {
		return "", err
	}
	png := figure.PNG()
	if png == nil {
		return "", figure.Encode(io.Discard, "png") // gives the reason
	}
	return dataURL(png), nil
}

func dataURL(png []byte) template.URL {
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(png))
}
