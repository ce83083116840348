package cgh

import (
	"cmp"
	"math"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/internal/table"
)

var (
	fullColumns = strings.Fields("sample chromosome start end probes mean stderr call genes")
	cnsColumns  = strings.Fields("chromosome start end gene log2 depth probes weight")
)

// writeSEG has no column for copies, as IGV takes the last one for the mean.
func writeSEG(w *Writer, sample Sample) error {
	w.writeHeader(format.SEGColumns, "")
	for _, s := range fromOne(sample.Segments) {
		writeSEGCells(w.out, sample.Name, s)
		w.out.EndRow()
	}
	return nil
}

func writeSEGCells(out *table.Writer, sample string, s Segment) {
	writeName(out, sample)
	writeName(out, s.Chromosome)
	out.Int(int64(s.Start))
	out.Int(int64(s.End))
	if s.Probes == 0 {
		out.Text("NA")
	} else {
		out.Int(int64(s.Probes))
	}
	writeRounded(out, s.Mean)
}

func writeFull(w *Writer, sample Sample) error {
	w.writeHeader(fullColumns, "copies")
	for _, s := range fromOne(sample.Segments) {
		writeSEGCells(w.out, sample.Name, s)
		writeRounded(w.out, s.StdErr)
		w.out.Text(s.Call.String())
		writeName(w.out, strings.Join(s.Genes, ","))
		w.endRow(sample, float64(s.Copies))
	}
	return nil
}

func writeCNS(w *Writer, sample Sample) error {
	w.writeHeader(cnsColumns, "cn")
	for _, s := range fromOne(sample.Segments) {
		writeHalfOpen(w.out, s)
		writeName(w.out, cmp.Or(strings.Join(s.Genes, ","), "-"))
		writeRounded(w.out, s.Mean)
		writeRounded(w.out, s.Depth)
		w.out.Int(int64(s.Probes))
		writeRounded(w.out, s.Weight)
		w.endRow(sample, float64(s.Copies))
	}
	return nil
}

// bedColors are those of the plots.
var bedColors = map[Call]string{Loss: "0,114,178", Neutral: "170,170,170", Gain: "213,94,0", Amplification: "136,34,85"}

// writeBED fills BED's nine fixed columns up to the colour, so that a browser
// takes the sample and the call for extras.
func writeBED(w *Writer, sample Sample) error {
	const fullScore, fullChange = 1000, 2
	for _, s := range fromOne(sample.Segments) {
		writeHalfOpen(w.out, s)
		writeRounded(w.out, s.Mean)
		w.out.Int(int64(math.Round(fullScore * min(math.Abs(s.Mean-s.Baseline)/fullChange, 1))))
		w.out.Text(".")
		w.out.Int(int64(s.Start - 1))
		w.out.Int(int64(s.End))
		w.out.Text(bedColors[s.Call])
		writeName(w.out, sample.Name)
		w.out.Text(s.Call.String())
		w.out.EndRow()
	}
	return nil
}

func writeHalfOpen(out *table.Writer, s Segment) {
	writeName(out, s.Chromosome)
	out.Int(int64(s.Start - 1))
	out.Int(int64(s.End))
}
