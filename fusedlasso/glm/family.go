package glm

import (
	"fmt"
	"math"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// A Family is a distribution of counts, with its canonical link.
type Family string

// The families. A row's expected count is its exposure times its rate.
const (
	Binomial Family = "binomial" // successes in so many trials; the rate is a probability
	Poisson  Family = "poisson"  // events in so much time, area or population
)

// A RowError is a value that the family does not allow.
type RowError struct {
	Row    int    // counted from 0
	Input  string // "y", "exposure" or "weight"
	Value  float64
	Reason string // such as "counts must be whole numbers"
}

// Error names the place, the value and the reason.
func (e *RowError) Error() string {
	return fmt.Sprintf("%s[%d] is %v: %s", e.Input, e.Row, e.Value, e.Reason)
}

// Check returns a [*RowError] for the first row that the family does not allow.
// A nil exposure means 1 for all rows.
func (f Family) Check(y, exposure []float64) error {
	if f != Binomial && f != Poisson {
		return fmt.Errorf("the family is %q: it must be %q or %q", f, Binomial, Poisson)
	}
	if exposure != nil && len(exposure) != len(y) {
		return fmt.Errorf("there are %d exposures for %d observations", len(exposure), len(y))
	}
	for i, count := range y {
		size := oneIfNil(exposure, i)
		switch {
		case size <= 0 || !validate.IsFinite(size):
			return &RowError{i, "exposure", size, "exposures must be positive and finite"}
		case f == Binomial && size != math.Floor(size):
			return &RowError{i, "exposure", size, "numbers of trials must be whole"}
		case f == Binomial && exposure == nil && count != 0 && count != 1:
			return &RowError{i, "y", count, fmt.Sprintf("a binomial response must be 0 or 1, or a count of successes with the trials in %v", option.Name("Exposure"))}
		case count < 0 || count != math.Floor(count) || !validate.IsFinite(count):
			return &RowError{i, "y", count, "counts must be whole numbers, and not negative"}
		case f == Binomial && count > size:
			return &RowError{i, "y", count, fmt.Sprintf("there are only %v trials", size)}
		}
	}
	return nil
}

func oneIfNil(values []float64, i int) float64 {
	if values == nil {
		return 1
	}
	return values[i]
}

// Deviance returns twice the log-likelihood that a count y loses at a rate,
// against its own rate y/exposure. It is +Inf where the rate rules y out. The
// count need not be whole, so an observed rate can be given with an exposure of 1.
func (f Family) Deviance(y, exposure, rate float64) float64 {
	if f == Binomial {
		return 2 * (divergence(y, exposure*rate) + divergence(exposure-y, exposure*(1-rate)))
	}
	return 2 * divergence(y, exposure*rate)
}

// devianceAt is Deviance on the link's scale, where a probability near 1 keeps its digits.
func (f Family) devianceAt(y, exposure, eta float64) float64 {
	if f == Binomial {
		return 2 * (divergence(y, exposure*f.rate(eta)) + divergence(exposure-y, exposure*f.rate(-eta)))
	}
	return f.Deviance(y, exposure, f.rate(eta))
}

func divergence(count, expected float64) float64 {
	if count == 0 || math.IsInf(expected, 1) {
		return expected
	}
	return max(count*math.Log(count/expected)-(count-expected), 0)
}

// rate is the inverse of the link.
func (f Family) rate(eta float64) float64 {
	if f == Binomial {
		return 1 / (1 + math.Exp(-eta))
	}
	return math.Exp(eta)
}

// loss is the negative log-likelihood, up to a constant.
func (f Family) loss(y, exposure, eta float64) float64 {
	if f == Binomial {
		return exposure*math.Log1p(math.Exp(-math.Abs(eta))) + (exposure-y)*max(eta, 0) + y*max(-eta, 0)
	}
	return exposure*math.Exp(eta) - y*eta
}

// derivatives returns the first two of the loss in eta.
func (f Family) derivatives(y, exposure, eta float64) (slope, curvature float64) {
	rate := f.rate(eta)
	if f == Binomial {
		rest := f.rate(-eta)
		return (exposure-y)*rate - y*rest, exposure * rate * rest
	}
	return exposure*rate - y, exposure * rate
}

// escape returns the direction in which eta can grow without end while the loss
// falls, or 0 if there is none.
func (f Family) escape(y, exposure float64) float64 {
	switch {
	case y == 0:
		return -1
	case f == Binomial && y == exposure:
		return 1
	}
	return 0
}
