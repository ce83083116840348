// Package cgh segments copy-number profiles: array CGH, SNP arrays and read
// depth. The Fused Lasso path proposes breakpoints, which are then pruned,
// moved and refitted, so levels are not shrunk and steps are not staircases.
//
// Positions in this package count from 1 and include both ends, as in SEG.
// Readers and writers convert from and to the formats that count from 0.
package cgh

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/format"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

const maxMagnitude = format.MaxMagnitude

// A Profile holds the probes of one sample.
type Profile struct {
	Name        string
	Chromosomes []Chromosome // in natural order; none is empty
	LeftOut     LeftOut
}

// A Chromosome holds probes in order of position, one slice a column. Profiles
// read from one table may share slices, so treat them as read-only.
type Chromosome struct {
	Name       string // as the input spells it
	Start, End []int  // equal where the input gives a single position
	Log2       []float64
	Weight     []float64 // nil where the input has none
	Depth      []float64 // nil where the input has none
	Gene       []string  // nil where the input has none
	GC         []float64 // as a fraction or a percentage, NaN if unknown; nil where the input has none
}

// Probes returns the number of probes in use.
func (p Profile) Probes() int {
	n := 0
	for _, c := range p.Chromosomes {
		n += len(c.Log2)
	}
	return n
}

// String gives the profile's name and size.
func (p Profile) String() string {
	return fmt.Sprintf("%s: %s on %s", p.Name, display.Count(p.Probes(), "probe"), display.Count(len(p.Chromosomes), "chromosome"))
}

// validate checks a profile that the caller has built.
func (p Profile) validate() error {
	for _, c := range p.Chromosomes {
		if err := c.validate(); err != nil {
			return fmt.Errorf("sample %q, chromosome %q: %w", p.Name, c.Name, err)
		}
	}
	return nil
}

func (c Chromosome) validate() error {
	n := len(c.Log2)
	switch {
	case n == 0:
		return errors.New("it has no probes")
	case len(c.Start) != n || len(c.End) != n || c.Weight != nil && len(c.Weight) != n || c.Depth != nil && len(c.Depth) != n || c.Gene != nil && len(c.Gene) != n || c.GC != nil && len(c.GC) != n:
		return fmt.Errorf("the fields Start and End, and any Weight, Depth, Gene and GC, must have the %d values that Log2 has", n)
	case !slices.IsSorted(c.Start):
		return errors.New("the starts are not in order")
	}
	for i, v := range c.Log2 {
		if !(math.Abs(v) <= maxMagnitude) {
			return fmt.Errorf("the ratio of probe %d is %v: it must be finite and within ±%v", i, v, maxMagnitude)
		}
		if c.Weight != nil && !(c.Weight[i] > 0 && c.Weight[i] <= maxMagnitude) {
			return fmt.Errorf("the weight of probe %d is %v: it must be positive and at most %v", i, c.Weight[i], maxMagnitude)
		}
	}
	return nil
}

// LeftOut counts the values that could not be used, by cause.
type LeftOut struct {
	Ratio      int // missing or infinite
	Weight     int // zero or missing
	Chromosome int // missing
	Position   int // missing
	EmptyBin   int // without reads; see Options.EmptyBins
}

// Total returns the number of values left out for any cause.
func (l LeftOut) Total() int { return l.Ratio + l.Weight + l.Chromosome + l.Position + l.EmptyBin }

func (l *LeftOut) add(more LeftOut) {
	l.Ratio += more.Ratio
	l.Weight += more.Weight
	l.Chromosome += more.Chromosome
	l.Position += more.Position
	l.EmptyBin += more.EmptyBin
}

// String lists the causes that occur.
func (l LeftOut) String() string {
	var causes []string
	note := func(n int, cause string) {
		if n > 0 {
			causes = append(causes, fmt.Sprintf("%d with %s", n, cause))
		}
	}
	note(l.Ratio, "a missing or infinite ratio")
	note(l.Weight, "a zero or missing weight")
	note(l.Chromosome, "no chromosome")
	note(l.Position, "no position")
	note(l.EmptyBin, fmt.Sprintf("no reads (a ratio below %d; see %v)", emptyBin, option.Name("EmptyBins")))
	if causes == nil {
		return "no values left out"
	}
	return fmt.Sprintf("values left out: %s", strings.Join(causes, ", "))
}
