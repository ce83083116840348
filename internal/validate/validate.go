// Package validate holds the input checks that the solvers share, so that one
// mistake gets one message everywhere. Callers add their package's name.
package validate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
)

// OrBackground returns ctx, or the background if it is nil.
func OrBackground(ctx context.Context) context.Context {
	if ctx == nil {
		return context.Background()
	}
	return ctx
}

// Matrix checks that x is there and has rows and columns, and returns how many rows.
func Matrix(x interface{ Dims() (rows, columns int) }) (rows int, err error) {
	if v := reflect.ValueOf(x); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return 0, errors.New("the matrix X is nil")
	}
	rows, columns := x.Dims()
	if rows == 0 || columns == 0 {
		return 0, fmt.Errorf("the matrix X is empty: it has %d rows and %d columns", rows, columns)
	}
	return rows, nil
}

// Response checks that y is not empty and holds only finite numbers.
func Response(y []float64) error {
	if len(y) == 0 {
		return errors.New("y is empty")
	}
	for i, v := range y {
		if !IsFinite(v) {
			return fmt.Errorf("y[%d] is %v: values must be finite", i, v)
		}
	}
	return nil
}

// Weights checks optional observation weights: nil, or n positive finite numbers.
func Weights(weights []float64, n int) error {
	if weights == nil {
		return nil
	}
	if len(weights) != n {
		return fmt.Errorf("there are %d weights for %d observations", len(weights), n)
	}
	for i, w := range weights {
		if w <= 0 || !IsFinite(w) {
			return fmt.Errorf("weights[%d] is %v: weights must be positive and finite", i, w)
		}
	}
	return nil
}

// Lambda checks that the penalty called name is finite and not negative.
func Lambda(name string, lambda float64) error {
	if lambda < 0 || !IsFinite(lambda) {
		return fmt.Errorf("%s is %v: it must be finite and not negative", name, lambda)
	}
	return nil
}

// Lambdas checks both penalties.
func Lambdas(lambda1, lambda2 float64) error {
	if err := Lambda("lambda1", lambda1); err != nil {
		return err
	}
	return Lambda("lambda2", lambda2)
}

// IsFinite reports whether v is neither NaN nor infinite.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
