package cgh

import (
	"cmp"
	"fmt"
)

// A Call classifies a segment's copy number. Calls are ordered, and the zero value is Neutral.
type Call int

// The calls, from fewest copies to most.
const (
	Loss Call = iota - 1
	Neutral
	Gain
	Amplification
)

// String returns "loss", "neutral", "gain" or "amplification".
func (c Call) String() string {
	if c < Loss || c > Amplification {
		return fmt.Sprintf("Call(%d)", int(c))
	}
	return [...]string{"loss", "neutral", "gain", "amplification"}[c-Loss]
}

// Thresholds are the log2 ratios at which calls begin. A zero field takes its default.
type Thresholds struct {
	Loss          float64 // at or below; -0.2 by default
	Gain          float64 // at or above; 0.2 by default
	Amplification float64 // at or above; 1.1 by default, more than four copies of a diploid genome
}

func (t Thresholds) withDefaults() Thresholds {
	return Thresholds{cmp.Or(t.Loss, -0.2), cmp.Or(t.Gain, 0.2), cmp.Or(t.Amplification, 1.1)}
}

func (t Thresholds) validate() error {
	if t = t.withDefaults(); t.Loss < t.Gain && t.Gain <= t.Amplification {
		return nil
	}
	return fmt.Errorf("the thresholds must rise from loss (%v) to gain (%v) to amplification (%v)", t.Loss, t.Gain, t.Amplification)
}

// Call classifies a log2 ratio.
func (t Thresholds) Call(log2 float64) Call {
	switch t = t.withDefaults(); {
	case log2 >= t.Amplification:
		return Amplification
	case log2 >= t.Gain:
		return Gain
	case log2 <= t.Loss:
		return Loss
	}
	return Neutral
}
