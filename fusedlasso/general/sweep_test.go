package general

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// useTableau makes a problem of any size sweep, or not, and returns where its last system will be.
func useTableau(prepared *problem, use bool) **gramSystem {
	newSystem, last := prepared.newSystem, new(*gramSystem)
	prepared.newSystem = func() system {
		*last = newSystem().(*gramSystem)
		(*last).barred = !use || !(*last).gram.suitsSweeping()
		return *last
	}
	return last
}

func TestRandomSweptPathsAreOptimal(t *testing.T) {
	swept, dropped := 0, 0
	for seed := *firstSeed; seed < *firstSeed+uint64(*problems)/2; seed++ {
		name, in := randomInstance(seed)
		if seed%3 == 0 {
			in = weighInstance(seed, in)
		}
		prepared, err := in.prepare(t)
		if dependentCovariates(err) || len(in.y) < in.g.Len() || !must(prepared, err).newSystem().(*gramSystem).gram.suitsSweeping() {
			continue
		}
		system := useTableau(prepared, true)
		path, err := prepared.fit(t.Context(), in.lambda1)
		if err == nil {
			_, err = in.certify(path, 1+len(path.Knots())*path.Len()/10_000)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if swept++; (*system).barred {
			dropped++
		}
	}
	t.Logf("%d paths, of which %d dropped the tableau as inaccurate", swept, dropped)
	if 2*dropped >= swept {
		t.Errorf("%d of %d paths dropped the tableau", dropped, swept)
	}
}

func TestSweepingGivesThePathOfTheFactor(t *testing.T) {
	x, y, _ := datasets.Regression(300, 150, 1)
	for _, in := range []instance{{x: x, y: y, g: graph.Chain(150)}, {x: x, y: y, g: graph.Grid(10, 15), lambda1: 10}} {
		path, prepared := in.fit(t), must(in.prepare(t))
		useTableau(prepared, false)
		want := must(prepared.fit(t.Context(), in.lambda1))
		wantClose(t, "the knots", path.Knots(), want.Knots(), 1e-11*floats.Max(want.Knots()))
		for _, knot := range want.Knots() {
			wantClose(t, "the coefficients", must(path.At(knot)), must(want.At(knot)), 1e-11)
		}
	}
}

func TestADamagedTableauGivesWayToTheFactor(t *testing.T) {
	x := gaussian(seeded(1), 300, 150)
	var solutions [2][]float64
	for damages := range 2 {
		tracker := started(t, x, 0)
		system := tracker.system.(*gramSystem)
		if err := tracker.follow(t.Context(), 5); err != nil || system.tableau == nil {
			t.Fatal("there is no tableau; the error is ", err)
		}
		system.tableau.result[system.groups[7].slot] *= 1 + 1e-6*float64(damages)
		if err := tracker.follow(t.Context(), 10); err != nil || system.barred != (damages > 0) {
			t.Fatalf("after %d damages, barred is %v and the error is %v", damages, system.barred, err)
		}
		solutions[damages] = tracker.coefficients()
	}
	wantClose(t, "the coefficients", solutions[1], solutions[0], 1e-11)
}

func TestASweptLassoPathIsOptimal(t *testing.T) {
	x, y, _ := datasets.Regression(300, 150, 1)
	in := instance{x: x, y: y, g: must(graph.New(150, nil))}
	prepared := must(in.prepare(t))
	system := useTableau(prepared, true)
	path := must(prepared.lasso(t.Context()))
	for _, knot := range path.Knots() {
		if imbalance := in.imbalance(must(path.At(knot)), knot, 0); imbalance > 1e-14 {
			t.Fatalf("imbalance %g at lambda1 = %v", imbalance, knot)
		}
	}
	if s := *system; s.tableau == nil || s.rebuilds > 0 {
		t.Errorf("the tableau did not last: the factor was rebuilt %d times", s.rebuilds)
	}
}
