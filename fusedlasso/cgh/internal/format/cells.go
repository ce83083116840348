package format

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/table"
)

const (
	noPosition  = math.MinInt
	maxPosition = min(1<<53, math.MaxInt-1)
	// MaxMagnitude keeps sums of squared and weighted ratios finite.
	MaxMagnitude = 1e50
)

// eachRow visits the rows until one fails or ctx is done. progress may be nil.
func (s *source) eachRow(ctx context.Context, progress func(float64), visit func() error) error {
	for row := 0; s.Next(); row++ {
		if row%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if row%(1<<14) == 0 && progress != nil {
			progress(s.Fraction())
		}
		if err := visit(); err != nil {
			return err
		}
	}
	return s.Err()
}

// position returns noPosition for a missing one.
func (s *source) position(column int) (int, error) {
	v, err := s.Float(column)
	switch {
	case err != nil || math.IsNaN(v):
		return noPosition, err
	case v < 0 || v > maxPosition || v != math.Trunc(v):
		return 0, s.Errorf(column, "%s is not a position: it must be a whole number, 0 or more, such as bases or kb", table.Quote(s.Cell(column)))
	}
	return int(v), nil
}

// interval returns the row's start and end as they are written. If either is missing the start is noPosition.
func (in *input) interval() (start, end int, err error) {
	if start, err = in.position(in.start); err != nil || in.end == absent {
		return start, start, err
	}
	switch end, err = in.position(in.end); {
	case err != nil || start == noPosition || end == noPosition:
		return noPosition, end, err
	case end < start:
		return 0, 0, in.Errorf(in.end, "the end, %d, lies before the start, %d", end, start)
	}
	return start, end, nil
}

// value returns a measurement on the input's scale, or NaN for one that cannot be used.
// In a bin, -Inf is kept as the logarithm of no reads.
func (in *input) value(column int) (float64, error) {
	const missing = -1 // on a linear scale
	v, err := in.Float(column)
	switch {
	case math.IsInf(v, -1) && in.readsProbes && !in.opt.Lenient && !in.scale.isLinear():
		return v, err
	case err != nil || math.IsInf(v, 0) || math.IsNaN(v):
		return math.NaN(), err
	case isCodeForMissing(v) && !in.opt.Lenient && (v < 0 || !in.scale.isLinear()):
		return math.NaN(), nil
	case math.Abs(v) > MaxMagnitude/4: // which leaves room to convert a log10
		return 0, in.Errorf(column, "%v is too large to be a log2 ratio", v)
	case v == 0:
		return 0, nil // not the -0 that spreadsheets write
	case v > 0 || !in.scale.isLinear():
		return v, nil
	case v == missing:
		return math.NaN(), nil
	case in.opt.Scale == "" && in.scale == Copies && in.holdsSegments: // an estimate may fall just short of 0
		return 0, nil
	}
	return 0, in.Errorf(column, "%v is negative, which a value on the scale %q cannot be: if the values are logarithms, set %v", v, in.scale, scaleOption.To(Log2))
}

// isCodeForMissing tells the numbers that programs write for no value, which no log ratio comes near.
func isCodeForMissing(v float64) bool {
	size := math.Abs(v)
	return size == 999 || size == 9999 || size == 99999
}

// amount reads a weight or a depth. A missing one is 0.
func (s *source) amount(column int) (float64, error) {
	v, err := s.Float(column)
	switch {
	case err != nil || math.IsNaN(v):
		return 0, err
	case v < 0 || v > MaxMagnitude:
		return 0, s.Errorf(column, "%v is out of range: it must be from 0 to %v", v, MaxMagnitude)
	}
	return v, nil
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
