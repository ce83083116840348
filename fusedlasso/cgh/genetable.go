package cgh

import (
	"math"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/table"
)

var geneColumns = strings.Fields("sample gene chromosome start end probes mean segment_mean call breakpoint lost gained")

// Genes returns a row for each of [Sample.Genes] of each sample, with the columns
// sample, gene, chromosome, start, end, probes, mean, segment_mean, call,
// breakpoint ("yes" if one cuts the gene), lost and gained, and copies if they
// were asked for. A gene that was not measured has the call NA.
func (r *Result) Genes() *frame.Frame {
	var samples, names, chromosomes, calls, cuts []string
	var starts, ends, probes, lost, gained []int
	var means, segmentMeans, copies []float64
	for _, sample := range r.samples() {
		for _, g := range sample.Genes() {
			samples, names, chromosomes = append(samples, sample.Name), append(names, g.Name), append(chromosomes, g.Chromosome)
			starts, ends, probes = append(starts, g.Start), append(ends, g.End), append(probes, g.Probes)
			means, segmentMeans = append(means, g.Mean), append(segmentMeans, g.SegmentMean)
			calls, cuts = append(calls, g.callText()), append(cuts, g.cutText())
			lost, gained, copies = append(lost, g.Lost), append(gained, g.Gained), append(copies, g.copiesOrNaN())
		}
	}
	var columns []any
	for i, values := range []any{samples, names, chromosomes, starts, ends, probes, means, segmentMeans, calls, cuts, lost, gained} {
		columns = append(columns, geneColumns[i], values)
	}
	if r.hasCopies() {
		columns = append(columns, "copies", copies)
	}
	f, _ := frame.New(columns...) // the columns are of one length, and of types that a frame takes
	return f
}

func (g GeneCall) callText() string {
	if g.Segments == 0 {
		return "NA"
	}
	return g.Call.String()
}

func (g GeneCall) cutText() string { return [...]string{"NA", "no", "yes"}[min(g.Segments, 2)] }

func (g GeneCall) copiesOrNaN() float64 {
	if g.Segments == 0 {
		return math.NaN()
	}
	return float64(g.Copies)
}

func writeGenes(w *Writer, sample Sample) error {
	genes := sample.Genes()
	if genes == nil && len(sample.Segments) > 0 {
		return option.Errorf("the sample %q has no probes that name genes: give a list of genes with %v", sample.Name, option.Name("Genes"))
	}
	w.writeHeader(geneColumns, "copies")
	for _, g := range genes {
		writeGene(w.out, sample.Name, g)
		w.endRow(sample, g.copiesOrNaN())
	}
	return nil
}

func writeGene(out *table.Writer, sample string, g GeneCall) {
	for _, name := range []string{sample, g.Name, g.Chromosome} {
		writeName(out, name)
	}
	for _, n := range []int{max(g.Start, 1), max(g.End, 1), g.Probes} {
		out.Int(int64(n))
	}
	writeRounded(out, g.Mean)
	writeRounded(out, g.SegmentMean)
	out.Text(g.callText())
	out.Text(g.cutText())
	out.Int(int64(g.Lost))
	out.Int(int64(g.Gained))
}
