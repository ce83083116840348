// Package report writes copy-number results as one self-contained HTML page,
// with each sample's noise, plot and segments, and the plots of the cohort.
package report

import (
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/plotting"
)

// mostSegments keeps a plain fit with a small penalty from stalling the browser.
const mostSegments = 5000

//go:embed report.html
var pageSource string

var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{"join": strings.Join}).Parse(pageSource))
})

// Save writes the report of a result. On failure an existing file is left as it was.
func Save(path string, result *cgh.Result) error {
	if result == nil || len(result.Samples) == 0 {
		return errors.New("there are no samples to report")
	}
	return atomicfile.Write(path, func(out io.Writer) error {
		w := NewWriter(out)
		w.Note(result.Notes...)
		for _, sample := range result.Samples {
			if err := w.Write(sample); err != nil {
				return err
			}
		}
		return w.Close()
	})
}

// A Writer writes a report a sample at a time, and keeps no probes.
type Writer struct {
	out       io.Writer
	cohort    cgh.Result
	summaries []summary
}

// A summary is a sample's line in the overview.
type summary struct {
	Number                        int
	Name                          string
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
	genome, err := picture(plotting.Genome, &cgh.Result{Samples: []cgh.Sample{sample}})
	if err != nil {
		return err
	}
	line := summary{
		Number: len(w.summaries) + 1, Name: sample.Name, Noise: sample.Noise,
		Probes: sample.Probes(), LeftOut: sample.LeftOut.Total(), Segments: len(sample.Segments),
		Losses: sample.Count(cgh.Loss), Gains: sample.Count(cgh.Gain), Amplifications: sample.Count(cgh.Amplification),
	}
	w.summaries = append(w.summaries, line)
	w.cohort.Samples = append(w.cohort.Samples, sample.Outline())
	return page().ExecuteTemplate(w.out, "sample", map[string]any{
		"Summary": line, "Genome": genome, "LeftOut": sample.LeftOut,
		"Segments": sample.Segments[:min(len(sample.Segments), mostSegments)],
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
		heatMap, errs[0] = picture(plotting.HeatMap, &w.cohort)
		frequencies, errs[1] = picture(plotting.Frequencies, &w.cohort)
		if err := errors.Join(errs[:]...); err != nil {
			return err
		}
	}
	return page().ExecuteTemplate(w.out, "overview", map[string]any{
		"Summaries": w.summaries, "Notes": w.cohort.Notes, "HeatMap": heatMap, "Frequencies": frequencies,
	})
}

// picture returns a figure as a data URL, or "" if there is nothing to draw.
func picture(draw func(*cgh.Result) (*plotting.Figure, error), result *cgh.Result) (template.URL, error) {
	if !slices.ContainsFunc(result.Samples, func(s cgh.Sample) bool { return len(s.Segments) > 0 }) {
		return "", nil
	}
	figure, err := draw(result)
	if err != nil {
		return "", err
	}
	png := figure.PNG()
	if png == nil {
		return "", figure.Encode(io.Discard, "png") // gives the reason
	}
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(png)), nil
}
