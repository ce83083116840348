package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/option"
)

// A Scale says what a table's values are.
type Scale string

// The scales.
const (
	Log2   Scale = "log2"
	Log10  Scale = "log10"
	Ratio  Scale = "ratio"  // linear: 1 is normal
	Depth  Scale = "depth"  // or counts: the sample's median is normal
	Copies Scale = "copies" // 2 is normal
)

// Check reports a scale that is not known. None at all will do.
func (s Scale) Check() error {
	if slices.Contains([]Scale{"", Log2, Log10, Ratio, Depth, Copies}, s) {
		return nil
	}
	return option.Errorf("%v is %q: say log2, log10, ratio, depth or copies", scaleOption, s)
}

// What stands for the logarithm of zero.
const (
	noReads  = -20 // in a bin, as in CNVkit, so that it counts as empty
	noCopies = -5  // a sixteenth of a copy: a deep loss that still fits on a plot
)

// ShortestDeletion is the fewest bins without reads, in a row, that are a deletion.
const ShortestDeletion = 10

func (s Scale) isLinear() bool { return s == Ratio || s == Depth || s == Copies }

// log2 converts a probe's value. A depth is still to be divided by the median.
func (s Scale) log2(v float64) float64 {
	switch s {
	case Log10:
		return v * math.Ln10 / math.Ln2
	case Ratio:
		return max(math.Log2(v), noReads)
	case Copies:
		return max(math.Log2(v/2), noCopies)
	}
	return v
}

// segmentLog2 converts a segment's value.
func (s Scale) segmentLog2(v float64) float64 {
	if s == Ratio {
		return max(math.Log2(v), noCopies)
	}
	return s.log2(v)
}

// divideByMedian turns a profile's depths into log2 ratios. The median is of the
// autosomes' bins with reads, if there are any.
func (p *Profile) divideByMedian() (empty int) {
	var autosomal, other []float64
	for _, c := range p.Chromosomes {
		depths := &other
		if genome.IsAutosome(genome.Key(c.Name)) {
			depths = &autosomal
		}
		for _, v := range c.Log2 {
			if v > 0 {
				*depths = append(*depths, v)
			} else {
				empty++
			}
		}
	}
	if autosomal == nil {
		autosomal = other
	}
	normal := cmp.Or(median(autosomal), 1)
	for i := range p.Chromosomes {
		c := &p.Chromosomes[i]
		c.Depth, c.Log2 = c.Log2, make([]float64, len(c.Log2))
		for k, depth := range c.Depth {
			c.Log2[k] = max(math.Log2(depth)-math.Log2(normal), noReads)
		}
	}
	return empty
}

// median sorts its values. It is 0 for none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func (in *input) noteScale() {
	if in.opt.Scale != "" {
		return
	}
	what := map[Scale]string{Log10: "log10 ratios", Ratio: "linear ratios", Depth: "read depths over their median", Copies: "copy numbers over 2"}[in.scale]
	switch {
	case what != "":
		in.notef("read the values as %s, and converted them to log2 (overrule with %v)", what, scaleOption)
	case in.scale == "" && log10Name.MatchString(in.file):
		in.notef("read the values as log2, despite the file's name (overrule with %v)", scaleOption.To(Log10))
	}
}

// doubtLog2 looks at a sample whose scale nothing states. Noise takes some log
// ratios below 0, so values with none there, but for a -1 that marks the missing,
// are something else if there are enough of them, or at least worth a note.
func (in *input) doubtLog2(name string, enough int, lists ...[]float64) error {
	const (
		plainlyDepth = 6    // a median of 64 times the normal, if it were log2
		nearOne      = 0.75 // above the 0.58 of a chromosome with three copies
		nearHalf     = 0.05 // and short of it
		fewLevels    = 4    // so few distinct values have no noise to go by
	)
	isNegative := func(v float64) bool { return v < 0 && v != -1 }
	if slices.ContainsFunc(lists, func(list []float64) bool { return slices.ContainsFunc(list, isNegative) }) {
		return nil
	}
	values := slices.DeleteFunc(slices.Concat(lists...), func(v float64) bool { return v < 0 })
	middle, n := median(values), len(values)
	isSuspect := middle >= plainlyDepth || middle >= nearOne && (in.holdsSegments || n >= enough/3)
	if n < enough && (!isSuspect || n < 3) {
		return nil
	}
	// Frequencies span 0 to 1, or if only the heterozygous are kept lie around a half on every chromosome.
	isFraction := values[n-1] <= 1 && (values[0] < 0.1 && values[n-1] > 0.9 || len(lists) > 1 && math.Abs(middle-0.5) < nearHalf)
	isNoisy := len(slices.Compact(values)) > fewLevels && n >= enough || in.meanIsGuessed
	var guess string
	switch {
	case middle >= plainlyDepth:
		guess = fmt.Sprintf("look like read depths: set %v", scaleOption.To(Depth))
	case isNoisy && isFraction:
		guess = "all lie from 0 to 1, like B-allele frequencies, which are not ratios: give the log ratios"
	case isNoisy && middle >= nearOne:
		guess = fmt.Sprintf("look like linear ratios, copy numbers or depths: set %v to ratio, copies or depth", scaleOption)
	case middle == 0:
		return nil
	}
	facts := fmt.Sprintf("the sample %q has no value below 0, and a median of %.3g", name, middle)
	if guess == "" || in.opt.Lenient {
		in.notef("%s: if these are not log2 ratios, set %v", facts, scaleOption)
		return nil
	}
	if len(in.ratios) > 1 {
		guess += fmt.Sprintf(", or drop the column with %v, or name the samples' columns with %v", ignoreOption, ratiosOption)
	}
	return option.Errorf("%s. Its values %s (or %v, if they are log2 ratios after all)", facts, guess, scaleOption.To(Log2))
}
