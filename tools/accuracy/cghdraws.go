package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// drawnSpacing is the distance between drawn probes. A breakpoint is found within drawnTolerance.
const drawnSpacing, drawnTolerance = 10_000, 10 * drawnSpacing

// scanRows reads each row after the header of a table, gzipped or not, into fields, and then calls use.
func scanRows(path string, use func(), fields ...any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var text io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	lines := bufio.NewScanner(text)
	lines.Scan()
	for row := 2; lines.Scan(); row++ {
		if _, err := fmt.Sscan(lines.Text(), fields...); err != nil {
			return fmt.Errorf("%s, row %d: %w", path, row, err)
		}
		use()
	}
	return lines.Err()
}

// ratioPools holds real ratios by array and copy number.
type ratioPools map[string]map[int][]float64

func readRatioPools(path string) (ratioPools, error) {
	pools := ratioPools{}
	var array string
	var copies int
	var ratio float64
	err := scanRows(path, func() {
		if pools[array] == nil {
			pools[array] = map[int][]float64{}
		}
		pools[array][copies] = append(pools[array][copies], ratio)
	}, &array, &copies, &ratio)
	return pools, err
}

// A trueSegment is a number of probes with one copy number.
type trueSegment struct{ probes, copies int }

// A trueGenome is the segments of each chromosome of a profile to be drawn from an array.
type trueGenome struct {
	array       string
	chromosomes [][]trueSegment
}

// readTrueGenomes reads a SEG file with copy numbers for means, whose samples are named as an array and a letter.
func readTrueGenomes(path string) (genomes []trueGenome, err error) {
	var sample, lastSample, unused string
	var start int
	var s trueSegment
	err = scanRows(path, func() {
		if sample != lastSample {
			genomes, lastSample = append(genomes, trueGenome{array: sample[:len(sample)-1]}), sample
		}
		g := &genomes[len(genomes)-1]
		if start == drawnSpacing || g.chromosomes == nil {
			g.chromosomes = append(g.chromosomes, nil)
		}
		g.chromosomes[len(g.chromosomes)-1] = append(g.chromosomes[len(g.chromosomes)-1], s)
	}, &sample, &unused, &start, &unused, &s.probes, &s.copies)
	return genomes, err
}

// newGenomes has, for each array, copies genomes of new segments: on each
// chromosome up to most breakpoints, anywhere but within 20 probes of another.
func (pools ratioPools) newGenomes(random *rand.Rand, copies, chromosomes, probes, most int) (genomes []trueGenome) {
	const shortest, normal = 20, 2
	for _, array := range slices.Repeat(slices.Sorted(maps.Keys(pools)), copies) {
		g, states := trueGenome{array: array}, slices.Sorted(maps.Keys(pools[array]))
		for range chromosomes {
			ends := make([]int, 1+random.IntN(most+1))
			slack := probes - shortest*len(ends)
			for i := range ends {
				ends[i] = random.IntN(slack + 1)
			}
			ends[0] = slack
			slices.Sort(ends)
			segments, start, state := []trueSegment(nil), 0, slices.Index(states, normal)
			for _, end := range ends {
				if len(ends) > 1 {
					state = (state + 1 + random.IntN(len(states)-1)) % len(states)
				}
				segments, start = append(segments, trueSegment{shortest + end - start, states[state]}), end
			}
			g.chromosomes = append(g.chromosomes, segments)
		}
		genomes = append(genomes, g)
	}
	return genomes
}

// draw returns the genomes' segments, with probes drawn from the pools, plus
// waves of the given standard deviation.
func (pools ratioPools) draw(random *rand.Rand, genomes []trueGenome, waves float64) (*cgh.Result, error) {
	truth := &cgh.Result{}
	for i, g := range genomes {
		sample := cgh.Sample{Profile: cgh.Profile{Name: g.array + "_" + strconv.Itoa(i)}}
		for k, segments := range g.chromosomes {
			c := cgh.Chromosome{Name: strconv.Itoa(k + 1)}
			for _, s := range segments {
				pool := pools[g.array][s.copies]
				if len(pool) == 0 {
					return nil, fmt.Errorf("array %s has no ratios at %d copies", g.array, s.copies)
				}
				sample.Segments = append(sample.Segments, cgh.Segment{Chromosome: c.Name, Start: (len(c.Log2) + 1) * drawnSpacing})
				for range s.probes {
					c.Log2 = append(c.Log2, pool[random.IntN(len(pool))])
					c.Start = append(c.Start, len(c.Log2)*drawnSpacing)
				}
			}
			floats.Add(c.Log2, drawWaves(random, len(c.Log2), waves))
			c.End = c.Start
			sample.Chromosomes = append(sample.Chromosomes, c)
		}
		truth.Samples = append(truth.Samples, sample)
	}
	return truth, nil
}

// drawWaves returns an AR(1) series of the given standard deviation.
func drawWaves(random *rand.Rand, probes int, size float64) []float64 {
	const memory = 0.95
	waves, wave := make([]float64, probes), size*random.NormFloat64()
	for i := range waves {
		wave = memory*wave + size*math.Sqrt(1-memory*memory)*random.NormFloat64()
		waves[i] = wave
	}
	return waves
}
