package general

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/certify"
	"github.com/fusepath/fusepath/internal/reference"
)

// must stops a test, by panicking, at an error that it does not expect.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if distance := reference.Distance(got, want); distance > tolerance {
		t.Fatalf("%s is off by %g:\n got %v\nwant %v", what, distance, got, want)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

// failure returns the error of a call with one other result.
func failure[T any](_ T, err error) error { return err }

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 4)) }

func fill(n, p int, value func(i, j int) float64) *mat.Dense {
	x := mat.NewDense(n, p, nil)
	x.Apply(func(i, j int, _ float64) float64 { return value(i, j) }, x)
	return x
}

func gaussian(r *rand.Rand, n, p int) *mat.Dense {
	return fill(n, p, func(_, _ int) float64 { return r.NormFloat64() })
}

func identity(p int) *mat.Dense {
	return fill(p, p, func(i, j int) float64 { return float64(1 - min(1, (i-j)*(i-j))) })
}

// conditioned returns a design whose singular values fall from 1 to 1/condition.
func conditioned(r *rand.Rand, n, p int, condition float64) *mat.Dense {
	var svd mat.SVD
	var u, v, x mat.Dense
	svd.Factorize(gaussian(r, n, p), mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	u.Apply(func(_, j int, e float64) float64 { return e * math.Pow(condition, -float64(j)/float64(max(1, p-1))) }, &u)
	x.Mul(&u, v.T())
	return &x
}

func times(x mat.Matrix, beta []float64) []float64 {
	var product mat.VecDense
	product.MulVec(x, mat.NewVecDense(len(beta), beta))
	return product.RawVector().Data
}

// instance is the input of one fit, with no intercept and no standardising.
type instance struct {
	x       *mat.Dense
	y       []float64
	g       *graph.Graph
	lambda1 float64
	ridge   float64
	l1      []float64
}

func (in instance) options() Options { return Options{Ridge: in.ridge, L1Weights: in.l1} }

func (in instance) fit(t *testing.T) *Path {
	return must(Fit(t.Context(), in.x, in.y, in.g, in.lambda1, in.options()))
}

// imbalance returns the gradient at beta that no subgradient cancels, relative
// to the terms that the gradient is summed from. It uses no code of the path.
func (in instance) imbalance(beta []float64, lambda1, lambda2 float64) float64 {
	residual := times(in.x, beta)
	floats.Sub(residual, in.y)
	gradient := times(in.x.T(), residual)
	linked := make([]bool, len(beta))
	for _, ends := range in.g.Edges() {
		linked[ends[0]], linked[ends[1]] = true, true
	}

	l1, lengths, size := make([]float64, len(beta)), 0.0, floats.Norm(in.y, 2)
	for j, b := range beta {
		length := math.Hypot(mat.Norm(in.x.ColView(j), 2), math.Sqrt(in.ridge))
		l1[j], lengths, size = lambda1, lengths+length, size+length*math.Abs(b)
		if in.l1 != nil {
			l1[j] *= in.l1[j]
		}
		if in.l1 == nil || in.l1[j] > 0 || linked[j] {
			gradient[j] += in.ridge * b
		}
	}
	imbalance := certify.Imbalance(certify.Problem{
		Beta: beta, Gradient: gradient, L1: l1, Lambda2: lambda2, Edges: in.g.Edges(), EdgeWeights: in.g.Weights(),
	})
	if imbalance == 0 {
		return 0
	}
	return imbalance / (lengths * size)
}

// certified is how much imbalance the tests allow. They allow no tie at all:
// fused coefficients must be equal, and inactive ones 0, to the last bit.
const certified = 1e-9

// certify checks a path at every stride-th knot, halfway to the next, and past
// the last. It returns the greatest imbalance.
func (in instance) certify(path *Path, stride int) (worst float64, err error) {
	knots := path.Knots()
	knots = append(knots, 2*knots[len(knots)-1]+1e-3*floats.Norm(in.y, 2))
	for i := (len(knots) - 2) % stride; i < len(knots)-1; i += stride {
		for _, lambda2 := range []float64{knots[i], (knots[i] + knots[i+1]) / 2} {
			imbalance := in.imbalance(must(path.At(lambda2)), in.lambda1, lambda2)
			if !(imbalance <= certified) {
				return imbalance, fmt.Errorf("imbalance %g at lambda2 = %v, from knot %d of %d", imbalance, lambda2, i, len(knots)-1)
			}
			worst = max(worst, imbalance)
		}
	}
	return worst, nil
}
