package general

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestUpdatedFactorMatchesAFreshInverse(t *testing.T) {
	const n, capacity = 40, 13
	r, f := seeded(1), newFactor(capacity)
	var columns [][]float64
	for range 1500 {
		switch size := len(columns); {
		case size < 3 || size < capacity && r.IntN(2) == 0:
			columns = append(columns, gaussian(r, n, 1).RawMatrix().Data)
			if !f.add(times(mat.NewDense(size+1, n, slices.Concat(columns...)), columns[size])) {
				t.Fatal("an independent column was refused")
			}
		case r.IntN(2) == 0:
			i := r.IntN(size)
			f.remove(i)
			columns = slices.Delete(columns, i, i+1)
		default:
			j := 1 + r.IntN(size-1)
			i := r.IntN(j)
			f.merge(i, j)
			floats.Add(columns[j], columns[i])
			columns = slices.Delete(columns, i, i+1)
		}
		var product, inverse mat.Dense
		grouped := mat.NewDense(len(columns), n, slices.Concat(columns...))
		product.Mul(grouped, grouped.T())
		if err := inverse.Inverse(&product); err != nil {
			t.Fatal(err)
		}
		for i := range columns {
			unit := make([]float64, len(columns))
			unit[i] = 1
			f.solve(unit)
			wantClose(t, "a row of the inverse", unit, inverse.RawRowView(i), 1e-14)
		}
	}
}

func TestFactorRefusesADependentColumn(t *testing.T) {
	f := newFactor(2)
	if !f.add([]float64{4}) || f.add([]float64{4, 4}) || f.size != 1 {
		t.Errorf("the factor has size %d, want the first column alone", f.size)
	}
}

// started returns a tracker at lambda2 = 0 on the standard regression.
func started(t *testing.T, x *mat.Dense, lambda1 float64) *tracker {
	n, p := x.Dims()
	_, y, _ := datasets.Regression(n, p, 1)
	data, l, err := checkInput(x, y, graph.Chain(p), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return must(must(newProblem(t.Context(), data, l, Options{})).start(t.Context(), lambda1))
}

func TestFactorIsRebuiltOnlyWhenItDrifts(t *testing.T) {
	for name, x := range map[string]*mat.Dense{"plain": gaussian(seeded(1), 120, 60), "precise": conditioned(seeded(1), 120, 60, 1e6)} {
		var solutions [2][]float64
		for damages := range 2 {
			tracker := started(t, x, 1e-4)
			system := tracker.system.(*gramSystem)
			if damages > 0 {
				system.factor.data[0] /= 3
			}
			if err := tracker.follow(t.Context(), 5); err != nil {
				t.Fatal(err)
			}
			if system.rebuilds != damages || system.gram.precise != (name == "precise") {
				t.Errorf("%s: %d rebuilds after %d damages", name, system.rebuilds, damages)
			}
			solutions[damages] = tracker.coefficients()
		}
		wantClose(t, name, solutions[1], solutions[0], 1e-8*floats.Norm(solutions[0], 2))
	}
}

func TestAStateThatHasDriftedIsDetected(t *testing.T) {
	tracker := started(t, gaussian(seeded(1), 40, 20), 0)
	if !tracker.stationary() {
		t.Error("least squares is not stationary")
	}
	tracker.groups[3].level += 0.01
	if tracker.stationary() {
		t.Error("a wrong coefficient went unnoticed")
	}
}

func TestACycleEndsInAnError(t *testing.T) {
	tracker := started(t, gaussian(seeded(1), 8, 4), 0)
	for range 20 {
		if err := tracker.ties.preventCycle(candidate{kind: Split, step: 1}); err != nil {
			wantError(t, err, "cannot be followed")
			return
		}
	}
	t.Error("one arrangement was split 20 times")
}
