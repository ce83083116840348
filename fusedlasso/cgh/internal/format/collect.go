package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/option"
)

// maxIDSamples is the most values that a column called ID can have and still name samples.
const maxIDSamples = 100_000

func segmentsError() error {
	return option.Errorf("it holds segments, not probes: fusepath cohort and cgh.ReadSEG read those (overrule with %v)", ratiosOption)
}

// A collector sorts rows into buckets.
type collector struct {
	*input

	buckets    map[string]*bucket // by genome.Key
	bySpelling map[string]*bucket
	last       *bucket
	lastName   []byte
	samples    dictionary
	genes      dictionary

	count, skipped int
}

// Probes are the samples of one table.
type Probes struct {
	Source   string // what messages call the table
	Profiles []Profile
	Notes    []string // guesses that the user should check
}

// ReadProbes reads a table of any shape from the name of a file, an io.Reader or a frame.
func ReadProbes(ctx context.Context, data any, opt Options) (Probes, error) {
	s, err := open(data, opt.Table)
	if err != nil {
		return Probes{}, err
	}
	defer s.close()
	c := &collector{input: newInput(s, opt), buckets: map[string]*bucket{}, bySpelling: map[string]*bucket{}}
	c.readsProbes = true
	if err := c.findLayout(); err != nil {
		return Probes{}, s.wrap(err)
	}
	if err := c.eachRow(ctx, opt.Progress, c.addRow); err != nil {
		return Probes{}, err
	}
	profiles, err := c.profiles(ctx)
	if err != nil {
		return Probes{}, s.wrap(err)
	}
	return Probes{s.Name(), profiles, c.allNotes()}, nil
}

func (c *collector) findLayout() error {
	switch err := c.readFormat(); {
	case c.preface.format == vcf{}:
		return errors.New("a VCF holds calls or alleles, not probes: fusepath cohort and cgh.ReadSEG read one of segments")
	case err != nil:
		return err
	case c.holdsSegments && c.opt.Columns.Ratios == nil:
		return segmentsError()
	}
	return c.findProbeColumns()
}

func (c *collector) addRow() error {
	if c.skip != nil && c.skip() {
		c.skipped++
		return nil
	}
	c.count++
	b, err := c.addPlace()
	if err != nil {
		return err
	}
	for i, column := range c.ratios {
		ratio, err := c.value(column)
		if err != nil && c.names != nil && !c.Numeric(column) {
			return fmt.Errorf("%w (if the column is not a sample, drop it with %v)", err, ignoreOption)
		} else if err != nil {
			return err
		}
		b.ratios[i].push(c.scale.log2(ratio))
	}
	if err := c.addDetails(b); err != nil {
		return err
	}
	return c.addSample(b)
}

func (c *collector) addDetails(b *bucket) error {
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
	if c.gc != absent {
		gc, err := c.Float(c.gc)
		if err != nil {
			return err
		}
		switch {
		case gc < 0 && gc > -1:
			return c.Errorf(c.gc, "%v is no GC content: if the column is a sample, name the samples with %v, or else drop it with %v", gc, ratiosOption, ignoreOption)
		case gc < 0 || gc > 100: // programs write -1 for a bin of unknown bases
			gc = math.NaN()
		}
		b.gc.push(gc)
	}
	if c.gene != absent {
		b.gene.push(c.genes.index(c.Cell(c.gene)))
	}
	return nil
}

// addPlace puts the row's positions, as they are written, in its chromosome's bucket.
func (c *collector) addPlace() (*bucket, error) {
	if c.locus != absent {
		chromosome, start, end, ok := genome.ParseLocus(string(c.Cell(c.locus)))
		if !ok || end > maxPosition {
			chromosome = ""
		}
		b := c.bucketFor([]byte(chromosome))
		b.start.push(start)
		b.end.push(end)
		return b, nil
	}
	start, end, err := c.interval()
	b := c.bucketFor(c.Cell(c.chromosome))
	if b.start.push(start); c.end != absent {
		b.end.push(end)
	}
	return b, err
}

func (c *collector) bucketFor(name []byte) *bucket {
	if c.last != nil && bytes.Equal(name, c.lastName) {
		return c.last
	}
	c.lastName = append(c.lastName[:0], name...)
	if c.last = c.bySpelling[string(name)]; c.last != nil {
		return c.last
	}
	spelling := genome.Name(name)
	key := genome.Key(spelling)
	if c.last = c.buckets[key]; c.last == nil {
		c.last = &bucket{name: spelling, ratios: make([]column[float64], len(c.ratios))}
	}
	c.last.name = min(c.last.name, spelling) // whatever the order of the rows
	c.buckets[key], c.bySpelling[string(name)] = c.last, c.last
	return c.last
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
