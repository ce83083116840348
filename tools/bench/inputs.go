package main

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/atomicfile"
)

// A problem is the data of one benchmark.
type problem struct {
	y, weights []float64
	x          *mat.Dense
	graph      *graph.Graph
	isNetwork  bool // the graph does not follow from the input's name
}

// An input is a problem that is made only when it is needed.
type input struct {
	name   string
	points int
	make   func(seed uint64) problem
}

// benchSeed draws the input of every benchmark.
const benchSeed = 1

func signalOf(n int) input {
	return input{fmt.Sprint("signal-", n), n, func(seed uint64) problem {
		y, _ := datasets.Signal(n, seed)
		return problem{y: y}
	}}
}

func weightedSignalOf(n int) input {
	return input{fmt.Sprint("weighted-", n), n, func(seed uint64) problem {
		p := signalOf(n).make(seed)
		random := rand.New(rand.NewPCG(seed, 1))
		p.weights = make([]float64, n)
		for i := range p.weights {
			p.weights[i] = 0.5 + random.Float64()
		}
		return p
	}}
}

// A shape is a signal that is hard for some path algorithm.
type shape struct {
	name  string
	value func(i, n int, previous float64, random *rand.Rand) float64
}

var shapes = []shape{
	{"ramp", func(i, _ int, _ float64, _ *rand.Rand) float64 { return float64(i) }},
	{"constant", func(int, int, float64, *rand.Rand) float64 { return 1 }},
	{"alternating", func(i, _ int, _ float64, _ *rand.Rand) float64 { return float64(i % 2) }},
	{"random-walk", func(_, _ int, previous float64, r *rand.Rand) float64 { return previous + r.NormFloat64() }},
	{"exponential", func(i, n int, _ float64, _ *rand.Rand) float64 { return math.Exp(100 * float64(i) / float64(n)) }},
}

func (s shape) of(n int) input {
	return input{fmt.Sprint(s.name, "-", n), n, func(seed uint64) problem {
		random := rand.New(rand.NewPCG(seed, 0))
		y, previous := make([]float64, n), 0.0
		for i := range y {
			y[i] = s.value(i, n, previous, random)
			previous = y[i]
		}
		return problem{y: y}
	}}
}

func pictureOf(side int) input {
	return input{fmt.Sprint("picture-", side), side * side, func(seed uint64) problem {
		y, _ := datasets.Picture(side, seed)
		return problem{y: y, graph: graph.Grid(side, side)}
	}}
}

// eightBit rounds an input to 256 levels and keeps its units, so that one
// lambda2 means the same on both.
func eightBit(in input) input {
	return input{in.name + "-8bit", in.points, func(seed uint64) problem {
		p := in.make(seed)
		low := slices.Min(p.y)
		step := (slices.Max(p.y) - low) / 255
		for i, v := range p.y {
			p.y[i] = low + step*math.Round((v-low)/step)
		}
		return p
	}}
}

// save writes NAME.y.f64, and NAME.x.f64 (by rows), NAME.w.f64 and
// NAME.edges.f64 where the problem has them, as bare little-endian float64.
func (in input) save(folder string) error {
	p := in.make(benchSeed)
	parts := map[string][]float64{"y": p.y, "w": p.weights}
	if p.x != nil {
		parts["x"] = p.x.RawMatrix().Data
	}
	if p.isNetwork {
		for _, ends := range p.graph.Edges() {
			parts["edges"] = append(parts["edges"], float64(ends[0]), float64(ends[1]))
		}
	}
	for part, values := range parts {
		if values == nil {
			continue
		}
		err := atomicfile.Write(filepath.Join(folder, in.name+"."+part+".f64"), func(w io.Writer) error {
			return binary.Write(w, binary.LittleEndian, values)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// A cohort is a simulated table of CGH arrays, with a column for each sample.
type cohort struct{ samples, chromosomes, probes int }

func (c cohort) fileName() string { return fmt.Sprintf("arrays-%dx%d.tsv", c.samples, c.probes) }

// save writes the table a chromosome at a time.
func (c cohort) save(folder string) error {
	return atomicfile.Write(filepath.Join(folder, c.fileName()), func(w io.Writer) error {
		line := []byte("chromosome\tposition")
		for sample := range c.samples {
			line = fmt.Appendf(line, "\tsample%d", sample+1)
		}
		_, err := w.Write(append(line, '\n'))
		for chromosome := 1; chromosome <= c.chromosomes && err == nil; chromosome++ {
			err = c.writeChromosome(w, chromosome)
		}
		return err
	})
}

func (c cohort) writeChromosome(w io.Writer, chromosome int) error {
	ratios := make([][]float64, c.samples)
	for sample := range ratios {
		ratios[sample], _ = datasets.Signal(c.probes/c.chromosomes, uint64(chromosome*c.samples+sample))
	}
	var line []byte
	for probe := range ratios[0] {
		line = fmt.Appendf(line[:0], "%d\t%d", chromosome, 100*(probe+1))
		for _, column := range ratios {
			line = strconv.AppendFloat(append(line, '\t'), column[probe], 'f', 3, 64)
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

// fiftyUpTo returns the paper's grid: 50 equally spaced values from 0 to last.
func fiftyUpTo(last float64) []float64 {
	grid := floats.Span(make([]float64, 50), 0, last)
	grid[len(grid)-1] = last // Span may round past it
	return grid
}
