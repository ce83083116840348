package cgh

import (
	"bytes"
	"context"
	"fmt"
	"math"

	"github.com/fusepath/fusepath/internal/table"
)

// rows is a table that is read a row at a time, from a file or a frame.
type rows interface {
	Name() string
	Names() []string
	HasHeader() bool
	Named(column int) bool
	Numeric(column int) bool
	Next() bool
	Fraction() float64
	Err() error
	Cell(column int) []byte
	Float(column int) (float64, error)
	Errorf(column int, format string, args ...any) error
}

const (
	noPosition  = math.MinInt
	maxPosition = 1 << 53
	// maxMagnitude keeps sums of squared and weighted ratios finite.
	maxMagnitude = 1e50
	// maxIDSamples is the most values that a column called ID can have and still name samples.
	maxIDSamples = 100_000
)

// A collector sorts rows into buckets.
type collector struct {
	rows
	layout
	opt Options

	buckets    map[string]*bucket // by chromosomeKey
	bySpelling map[string]*bucket
	last       *bucket
	lastName   []byte
	samples    dictionary
	genes      dictionary
	count      int
}

// readProfiles reads a table of any shape. Its notes tell of guesses that the user should check.
func readProfiles(ctx context.Context, source rows, opt Options) (profiles []Profile, notes []string, err error) {
	l, err := findLayout(source, opt.Columns)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", source.Name(), err)
	}
	c := &collector{rows: source, layout: l, opt: opt, buckets: map[string]*bucket{}, bySpelling: map[string]*bucket{}}
	for ; source.Next(); c.count++ {
		if c.count%1024 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		if c.count%(1<<14) == 0 && opt.Progress != nil {
			opt.Progress(readingShare * source.Fraction())
		}
		if err := c.addRow(); err != nil {
			return nil, nil, err
		}
	}
	if err := source.Err(); err != nil {
		return nil, nil, err
	}
	if profiles, err = c.profiles(ctx); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", source.Name(), err)
	}
	return profiles, c.notes, nil
}

func (c *collector) addRow() error {
	b := c.bucketFor(c.Cell(c.chromosome))
	if err := c.addInterval(b); err != nil {
		return err
	}
	for i, column := range c.ratios {
		ratio, err := c.ratio(column)
		if err != nil {
			return err
		}
		b.ratios[i].push(ratio)
	}
	if c.weight != absent {
		weight, err := c.amount(c.weight)
		if err != nil {
			return err
		}
		b.weight.push(weight)
	}
	if c.depth != absent {
		depth, err := c.amount(c.depth)
		if err != nil {
			return err
		}
		b.depth.push(depth)
	}
	if c.gene != absent {
		b.gene.push(c.genes.index(c.Cell(c.gene)))
	}
	return c.addSample(b)
}

func (c *collector) bucketFor(name []byte) *bucket {
	if c.last != nil && bytes.Equal(name, c.lastName) {
		return c.last
	}
	c.lastName = append(c.lastName[:0], name...)
	if c.last = c.bySpelling[string(name)]; c.last != nil {
		return c.last
	}
	spelling := chromosomeName(name)
	key := chromosomeKey(spelling)
	if c.last = c.buckets[key]; c.last == nil {
		c.last = &bucket{name: spelling, ratios: make([]column[float64], len(c.ratios))}
	}
	c.last.name = min(c.last.name, spelling) // whatever the order of the rows
	c.buckets[key], c.bySpelling[string(name)] = c.last, c.last
	return c.last
}

func (c *collector) addInterval(b *bucket) error {
	start, err := position(c.rows, c.start)
	if err != nil {
		return err
	}
	if c.end != absent {
		end, err := position(c.rows, c.end)
		switch {
		case err != nil:
			return err
		case start == noPosition || end == noPosition:
			start = noPosition
		case end < start:
			return c.Errorf(c.end, "the end, %d, lies before the start, %d", end, start)
		case !c.opt.Columns.OneBased && start < end:
			start++
		}
		b.end.push(end)
	}
	b.start.push(start)
	return nil
}

func position(source rows, column int) (int, error) {
	v, err := source.Float(column)
	switch {
	case err != nil || math.IsNaN(v):
		return noPosition, err
	case v < 0 || v > min(maxPosition, math.MaxInt-1) || v != math.Trunc(v):
		return 0, source.Errorf(column, "%s is not a position: it must be a whole number, 0 or more, such as bases or kb", table.Quote(source.Cell(column)))
	}
	return int(v), nil
}

// ratio returns NaN for one that cannot be used.
func (c *collector) ratio(column int) (float64, error) {
	v, err := c.Float(column)
	switch {
	case err != nil && c.namesSamples && !c.Numeric(column):
		return 0, fmt.Errorf("%w (if the column is not a sample, use --ignore-column)", err)
	case err != nil || math.IsInf(v, 0):
		return math.NaN(), err
	case math.Abs(v) > maxMagnitude:
		return 0, c.Errorf(column, "%v is too large to be a log2 ratio", v)
	}
	return unsignedZero(v), nil
}

// unsignedZero turns -0 into 0, which spreadsheets write for it.
func unsignedZero(v float64) float64 {
	if v == 0 {
		return 0
	}
	return v
}

// amount reads a weight or a depth. A missing one is 0.
func (c *collector) amount(column int) (float64, error) {
	v, err := c.Float(column)
	switch {
	case err != nil || math.IsNaN(v):
		return 0, err
	case v < 0 || v > maxMagnitude:
		return 0, c.Errorf(column, "%v is out of range: it must be from 0 to %v", v, maxMagnitude)
	}
	return v, nil
}

func (c *collector) addSample(b *bucket) error {
	if c.sample == absent {
		return nil
	}
	name := c.Cell(c.sample)
	if len(name) == 0 && !c.sampleIsID {
		return c.Errorf(c.sample, "the sample has no name")
	}
	b.sample.push(c.samples.index(name))
	if c.sampleIsID && len(c.samples.words) > maxIDSamples {
		c.forgetSamples()
	}
	return nil
}

func (c *collector) forgetSamples() {
	c.sample, c.samples = absent, dictionary{}
	for _, b := range c.buckets {
		b.sample.drain()
	}
}

// A dictionary numbers words, and keeps one copy of each.
type dictionary struct {
	words   []string
	numbers map[string]int32
	last    int32
}

func (d *dictionary) index(word []byte) int32 {
	if d.numbers == nil {
		d.numbers = map[string]int32{}
	} else if d.words[d.last] == string(word) {
		return d.last
	}
	var known bool
	if d.last, known = d.numbers[string(word)]; !known {
		d.last, d.words = int32(len(d.words)), append(d.words, string(word))
		d.numbers[d.words[d.last]] = d.last
	}
	return d.last
}
