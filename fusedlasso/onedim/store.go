package onedim

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/validate"
)

// WriteTo stores the path, bit for bit, in the form that [ReadPath] reads. It
// takes 16 bytes a point, or 24 with weights.
func (p *Path) WriteTo(w io.Writer) (int64, error) {
	if p.Len() == 0 {
		return 0, errNotFitted
	}
	n, err := pathfile.Write(w, pathfile.OneDim, func(e *pathfile.Encoder) {
		e.Int(p.valueExponent)
		e.Int(p.weightExponent)
		e.Floats(p.y)
		e.Floats(p.weights)
		e.Floats(p.innerTimes())
	})
	if err != nil {
		return n, fmt.Errorf("onedim: %w", err)
	}
	return n, nil
}

// ReadPath reads a path that [Path.WriteTo] stored; r must hold nothing else.
// A truncated, altered or newer file is an error.
func ReadPath(r io.Reader) (*Path, error) {
	var data signal
	var times []float64
	err := pathfile.Read(r, pathfile.OneDim, func(d *pathfile.Decoder) error {
		data = signal{valueExponent: d.Int(), weightExponent: d.Int(), y: d.Floats(), weights: d.Floats()}
		times = d.Floats()
		if err := data.checkStored(); err != nil {
			return err
		}
		return checkStoredTimes(times, len(data.y))
	})
	if err != nil {
		return nil, fmt.Errorf("onedim: %w", err)
	}
	end := []float64{math.Inf(1)}
	return newPath(data, slices.Concat(end, times, end)), nil
}

// checkStored checks that s is within what newSignal can return.
func (s *signal) checkStored() error {
	if err := validate.Response(s.y); err != nil {
		return err
	}
	if err := validate.Weights(s.weights, len(s.y)); err != nil {
		return err
	}
	for _, exponent := range []int{s.valueExponent, s.weightExponent} {
		if exponent < -1073 || exponent > 1024 {
			return fmt.Errorf("the exponent %d is out of range", exponent)
		}
	}
	if largest := largestMagnitude(s.y); largest >= math.Ldexp(1, maxExponent) {
		return fmt.Errorf("a value of size %v is out of range", largest)
	}
	for i, w := range s.weights {
		if w >= 1 || w < 0.25/maxWeightRatio {
			return fmt.Errorf("weights[%d] is %v, which is out of range", i, w)
		}
	}
	return nil
}

func checkStoredTimes(times []float64, n int) error {
	if len(times) != n-1 {
		return fmt.Errorf("there are %d fuse times for %d observations", len(times), n)
	}
	latest := math.Ldexp(float64(n), maxExponent+1)
	for i, time := range times {
		if math.Signbit(time) || !(time <= latest) {
			return fmt.Errorf("fuse time %d is %v", i, time)
		}
	}
	return nil
}
