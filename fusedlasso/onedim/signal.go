package onedim

import (
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/validate"
)

const (
	maxLength      = 2_000_000_000 // boundaries are indexed in 32 bits
	maxWeightRatio = 1e150
	// Values are rescaled only outside 2^-minExponent to 2^maxExponent. Inside,
	// sums of their squares neither overflow nor vanish.
	minExponent = 200
	maxExponent = 450
)

// A signal is the data in working units. These differ from the caller's by
// powers of two, so converting is exact and nothing overflows on the way.
type signal struct {
	y              []float64 // the caller's are y·2^valueExponent
	weights        []float64 // the caller's are weights·2^weightExponent; nil if all are 1
	valueExponent  int
	weightExponent int
}

// newSignal checks and copies the caller's data.
func newSignal(y, weights []float64) (signal, error) {
	if len(y) > maxLength {
		return signal{}, fmt.Errorf("y has %d values: the limit is %d", len(y), maxLength)
	}
	largest := largestMagnitude(y)
	if len(y) == 0 || !validate.IsFinite(largest) {
		return signal{}, validate.Response(y)
	}
	if err := validate.Weights(weights, len(y)); err != nil {
		return signal{}, err
	}
	var s signal
	if _, exponent := math.Frexp(largest); exponent > maxExponent {
		s.valueExponent = exponent - maxExponent
	} else if exponent < -minExponent {
		s.valueExponent = exponent
	}
	s.y = scaled(y, -s.valueExponent)
	if weights == nil {
		return s, nil
	}
	lightest, heaviest := slices.Min(weights), largestMagnitude(weights)
	if heaviest/lightest > maxWeightRatio {
		return signal{}, fmt.Errorf("weights[%d] is %v and weights[%d] is %v: their ratio must be at most %v",
			slices.Index(weights, heaviest), heaviest, slices.Index(weights, lightest), lightest, maxWeightRatio)
	}
	_, s.weightExponent = math.Frexp(heaviest)
	s.weights = scaled(weights, -s.weightExponent)
	return s, nil
}

// largestMagnitude returns the largest |value|, or NaN if there is one.
func largestMagnitude(values []float64) float64 {
	var largest uint64
	for _, v := range values {
		largest = max(largest, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

// scaled returns a copy of values multiplied by 2^exponent.
func scaled(values []float64, exponent int) []float64 {
	values = slices.Clone(values)
	if exponent == 0 {
		return values
	}
	// 2^exponent itself may be out of range; its halves are not.
	first, second := math.Ldexp(1, exponent/2), math.Ldexp(1, exponent-exponent/2)
	for i := range values {
		values[i] = values[i] * first * second
	}
	return values
}

func (s *signal) weight(i int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}

// sign is the direction of the step into observation at: 1 up, -1 down, and 0
// at the two ends. A boundary keeps its sign until it fuses.
func (s *signal) sign(at int) float64 {
	if at == 0 || at == len(s.y) {
		return 0
	}
	return math.Copysign(1, s.y[at]-s.y[at-1])
}

// readBoundaries is the reader of the first round. It leaves out the boundaries
// between equal values, which fuse at 0, except the last of a span: the weight
// of their group has to be recorded somewhere.
func (s *signal) readBoundaries(dst []boundary, start, end int) (count, next int) {
	y, weight := s.y, 0.0
	for next = start; next < end && count < len(dst); next++ {
		var gap, sign float64
		if next > 0 {
			weight += s.weight(next - 1)
		}
		if next > 0 && next < len(y) {
			step := y[next] - y[next-1]
			if step == 0 && next < end-1 {
				continue
			}
			gap, sign = math.Abs(step), math.Copysign(1, step)
		}
		dst[count] = boundary{gap: gap, weight: weight, at: int32(next), sign: float32(sign)}
		count, weight = count+1, 0
	}
	return count, next
}

// workingLambda2 converts a caller's lambda2 to working units.
func (s *signal) workingLambda2(lambda2 float64) float64 {
	return math.Ldexp(lambda2, -s.valueExponent-s.weightExponent)
}

// callerLambda2 converts a fuse time to the caller's units. It rounds up on
// underflow, so that the boundary is fused at the result.
func (s *signal) callerLambda2(time float64) float64 {
	exponent := s.valueExponent + s.weightExponent
	if exponent == 0 {
		return time
	}
	lambda2 := math.Ldexp(time, exponent)
	if s.workingLambda2(lambda2) < time {
		return math.Nextafter(lambda2, math.Inf(1))
	}
	return lambda2
}
