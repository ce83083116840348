package plotting

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

const (
	lambda1Label = "λ₁"
	lambda2Label = "λ₂"
)

type anyPath interface {
	Len() int
	Knots() []float64
}

// A subject is a path, and what its fit adds if it has one. It lets each
// figure take fits and bare paths of every kind alike.
type subject struct {
	path             anyPath
	fit              *fusedlasso.Fit // nil for a bare path
	lambda1, lambda2 float64
	names            []string // of the coefficients; may be nil
	xLabel, yLabel   string
}

func subjectOf(function string, fitOrPath any) (subject, error) {
	s, _, err := subjectWith[anyPath](function, "a fit or a path", fitOrPath)
	return s, err
}

// subjectWith is subjectOf for a function that needs a path of type P.
func subjectWith[P anyPath](function, needs string, fitOrPath any) (s subject, path P, err error) {
	if isNil(fitOrPath) {
		return s, path, fmt.Errorf("plotting: %s needs %s, and got nil: did the call that made it fail?", function, needs)
	}
	s, got := subject{xLabel: "Index", yLabel: "Value"}, fmt.Sprintf("%T", fitOrPath)
	if fit, ok := fitOrPath.(*fusedlasso.Fit); ok {
		s, fitOrPath = fitSubject(fit), fit.Path()
		if got = fmt.Sprintf("a fit with a %T", fitOrPath); fitOrPath == nil {
			got = "a fit that has no path"
		}
	}
	switch fitOrPath.(type) {
	case *onedim.Path, *graph.Path, *general.Path, *general.LassoPath:
		s.path = fitOrPath.(anyPath)
	}
	path, ok := s.path.(P)
	switch {
	case !ok:
		return s, path, fmt.Errorf("plotting: %s needs %s, and got %s", function, needs, got)
	case path.Len() == 0:
		return s, path, fmt.Errorf("plotting: %s got a path that was never fitted", function)
	}
	return s, path, nil
}

// fitSubject leaves out the path, which may be slow to compute, or absent.
func fitSubject(fit *fusedlasso.Fit) subject {
	s := subject{fit: fit, lambda1: fit.Lambda1(), lambda2: fit.Lambda2(), names: fit.Names(), yLabel: fit.Response()}
	if s.xLabel, _ = fit.Positions(); s.xLabel == "row" {
		s.xLabel = "Row"
	}
	return s
}

func isNil(v any) bool {
	value := reflect.ValueOf(v)
	return v == nil || value.Kind() == reflect.Pointer && value.IsNil()
}

// at returns the coefficients at one value of the path's own penalty.
func (s subject) at(lambda float64) ([]float64, error) {
	if path, ok := s.path.(approximator); ok {
		return path.At(s.lambda1, lambda)
	}
	return s.path.(interface {
		At(float64) ([]float64, error)
	}).At(lambda)
}

// An approximator is a 1-D or graph path.
type approximator interface {
	At(lambda1, lambda2 float64) ([]float64, error)
}

// data returns the observations of a 1-D or graph path.
func (s subject) data() ([]float64, error) { return s.path.(approximator).At(0, 0) }

// penalty names what varies along the path.
func (s subject) penalty() string {
	if _, ok := s.path.(*general.LassoPath); ok {
		return lambda1Label
	}
	return lambda2Label
}

// knots returns the path's knots in increasing order.
func (s subject) knots() []float64 {
	knots := s.path.Knots()
	slices.Sort(knots)
	return knots
}

// end returns the penalty at which the path stops, or +Inf.
func (s subject) end() float64 {
	if path, ok := s.path.(interface{ MaxLambda2() float64 }); ok {
		return path.MaxLambda2()
	}
	return math.Inf(1)
}

// positions returns the x of each observation of a 1-D path.
func (s subject) positions() []float64 {
	if s.fit == nil {
		return indices(s.path.Len())
	}
	_, positions := s.fit.Positions()
	return s.inSolverOrder(positions)
}

func (s subject) inSolverOrder(byRow []float64) []float64 {
	rows := s.fit.Rows()
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = byRow[row]
	}
	return values
}

// byRow undoes inSolverOrder, with NaN in the rows that a fit left out.
func (s subject) byRow(values []float64) []float64 {
	if s.fit == nil {
		return values
	}
	all := slices.Repeat([]float64{math.NaN()}, len(s.fit.Fitted()))
	for i, row := range s.fit.Rows() {
		all[row] = values[i]
	}
	return all
}

type event struct {
	lambda float64
	kind   string
	index  int // of a coefficient that takes part
}

// events returns those that name one of the drawn coefficients, which are in order.
func (s subject) events(drawn []int) (events []event) {
	add := func(lambda float64, kind string, indices ...int) {
		for _, i := range indices {
			if _, found := slices.BinarySearch(drawn, i); found && lambda > 0 {
				events = append(events, event{lambda, kind, i})
				return
			}
		}
	}
	switch path := s.path.(type) {
	case *onedim.Path:
		for i, time := range path.FuseTimes() {
			add(time, "fuse", i, i+1)
		}
	case *graph.Path:
		for _, e := range path.Events() {
			add(e.Lambda2, e.Kind.String(), e.Nodes[:]...)
		}
	case *general.Path:
		for _, e := range path.Events() {
			if e.Active || e.Kind == general.Deactivate { // others change no coefficient
				add(e.Lambda2, e.Kind.String(), e.Columns[:]...)
			}
		}
	case *general.LassoPath:
		for _, e := range path.Events() {
			add(e.Lambda1, e.Kind.String(), e.Column)
		}
	}
	return events
}

// newFigure returns a figure that says if its path is approximate.
func (s subject) newFigure(kind string, height vg.Length, panels ...*plot.Plot) *Figure {
	f := newFigure(kind, height, panels...)
	if path, ok := s.path.(*graph.Path); ok && path.Approximate() || s.fit.Approximate() {
		f.addNote("Approximate path: large groups were never split.")
	}
	return f
}
