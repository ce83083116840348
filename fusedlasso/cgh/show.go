package cgh

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
)

// Frame returns a row for each segment, with the columns sample, chromosome,
// start, end, probes, mean, stderr, call and genes, and copies if they were asked
// for. For gota, use
//
//	dataframe.LoadStructs(result.Frame().Structs())
func (r *Result) Frame() *frame.Frame {
	var samples, chromosomes, calls, genes []string
	var starts, ends, probes, copies []int
	var means, stdErrs []float64
	for _, sample := range r.samples() {
		for _, s := range sample.Segments {
			samples, chromosomes = append(samples, sample.Name), append(chromosomes, s.Chromosome)
			starts, ends, probes = append(starts, s.Start), append(ends, s.End), append(probes, s.Probes)
			means, stdErrs = append(means, s.Mean), append(stdErrs, s.StdErr)
			calls, genes = append(calls, s.Call.String()), append(genes, strings.Join(s.Genes, ","))
			copies = append(copies, s.Copies)
		}
	}
	var columns []any
	for i, values := range []any{samples, chromosomes, starts, ends, probes, means, stdErrs, calls, genes} {
		columns = append(columns, fullColumns[i], values)
	}
	if r.hasCopies() {
		columns = append(columns, "copies", copies)
	}
	f, _ := frame.New(columns...) // the columns are of one length, and of types that a frame takes
	return f
}

func (r *Result) hasCopies() bool {
	return len(r.samples()) > 0 && !slices.ContainsFunc(r.Samples, func(s Sample) bool { return s.Purity == 0 })
}

// Count returns the number of segments with a call.
func (s Sample) Count(call Call) int {
	n := 0
	for _, segment := range s.Segments {
		if segment.Call == call {
			n++
		}
	}
	return n
}

// HTML returns a short summary, which a notebook shows inline.
func (r *Result) HTML() string { return r.card().HTML() }

// String returns a short summary as text.
func (r *Result) String() string { return r.card().String() }

// card lists the segments if they are few, and otherwise the samples.
func (r *Result) card() display.Card {
	const shownRows = 15
	segments := 0
	for _, s := range r.samples() {
		segments += len(s.Segments)
	}
	card := display.Card{Title: fmt.Sprintf("%s in %s", display.Count(segments, "segment"), display.Count(len(r.samples()), "sample"))}
	if segments == 0 {
		return card
	}
	card.Notes = append(card.Notes, r.Notes...)
	if segments <= shownRows {
		card.Table = r.segmentTable()
		return card
	}
	card.Table = sampleTable(r.Samples[:min(len(r.Samples), shownRows)])
	if more := len(r.Samples) - shownRows; more > 0 {
		card.Notes = append(card.Notes, display.Count(more, "more sample")+" not shown")
	}
	return card
}

func (r *Result) segmentTable() display.Table {
	t := display.Table{Header: fullColumns[:8], Numeric: []bool{false, false, true, true, true, true, true, false}}
	hasCopies := r.hasCopies()
	if hasCopies {
		t.Header, t.Numeric = append(slices.Clip(t.Header), "copies"), append(t.Numeric, true)
	}
	for _, sample := range r.Samples {
		for _, s := range sample.Segments {
			row := []string{
				sample.Name, s.Chromosome, strconv.Itoa(s.Start), strconv.Itoa(s.End), strconv.Itoa(s.Probes),
				fmt.Sprintf("%.3f", s.Mean), fmt.Sprintf("%.3f", s.StdErr), s.Call.String(),
			}
			if hasCopies {
				row = append(row, strconv.Itoa(s.Copies))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func sampleTable(samples []Sample) display.Table {
	t := display.Table{
		Header:  []string{"sample", "noise", "probes", "segments", "losses", "gains", "amplifications"},
		Numeric: []bool{false, true, true, true, true, true, true},
	}
	for _, s := range samples {
		row := []string{s.Name, fmt.Sprintf("%.3f", s.Noise)}
		for _, n := range []int{s.Probes(), len(s.Segments), s.Count(Loss), s.Count(Gain), s.Count(Amplification)} {
			row = append(row, strconv.Itoa(n))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
