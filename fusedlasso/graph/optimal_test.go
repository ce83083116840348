package graph_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/reference"
)

var problems = flag.Uint64("problems", 300, "how many seeded problems to certify")

func TestMatchesTheReference(t *testing.T) {
	for _, p := range append(reference.Problems(t, "graph"), reference.Problems(t, "onedim")...) {
		edges, edgeWeights := p.Edges()
		g, opt := ok(graph.NewWeighted(len(p.Y), edges, edgeWeights)), graph.Options{Weights: p.Weights}
		for _, scale := range []float64{1, 1e-9, 1e9, 1e-290, 1e290} {
			y := reference.Scaled(p.Y, scale)
			path := ok(graph.Fit(t.Context(), y, g, opt))
			for _, s := range p.Solutions {
				lambda1, lambda2 := s.Lambda1*scale, s.Lambda2*scale
				for name, beta := range map[string][]float64{
					"path":  ok(path.At(lambda1, lambda2)),
					"Solve": ok(graph.Solve(t.Context(), y, g, lambda1, lambda2, opt)),
				} {
					if d := reference.Distance(reference.Scaled(beta, 1/scale), s.Beta); d > 1e-9 {
						t.Errorf("%s, %s, scale %g, (%v, %v): off by %g", p.Name, name, scale, s.Lambda1, s.Lambda2, d)
					}
				}
			}
		}
	}
}

// certifyPath checks the path at, between and beyond its knots, and Solve
// against the path at some of those places.
func certifyPath(in instance) error {
	ctx, opt := context.Background(), graph.Options{Weights: in.w}
	path, err := graph.Fit(ctx, in.y, in.g, opt)
	if err != nil {
		return err
	}
	places := []float64{0}
	for _, knot := range path.Knots() {
		places = append(places, (places[len(places)-1]+knot)/2, knot)
	}
	for i, lambda2 := range append(places, 2*places[len(places)-1]+1) {
		beta := ok(path.At(0, lambda2))
		if imbalance := in.imbalance(beta, lambda2); imbalance > 1e-11 {
			return fmt.Errorf("the path at %v is out of balance by %g", lambda2, imbalance)
		}
		if i%5 != 0 {
			continue
		}
		solved := ok(graph.Solve(ctx, in.y, in.g, 0, lambda2, opt))
		if d := reference.Distance(beta, solved); d > 1e-8*slices.Max(in.y) {
			return fmt.Errorf("the path and Solve differ at %v by %g", lambda2, d)
		}
	}
	return nil
}

type rapidSource struct{ *rapid.T }

func (s rapidSource) IntN(n int) int { return rapid.IntRange(0, n-1).Draw(s.T, "") }

func TestOptimalOnDrawnProblems(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(rapidSource{t})
		if err := certifyPath(in); err != nil {
			t.Fatalf("%v\n%v", err, in)
		}
	})
}

// For a long run: go test ./fusedlasso/graph -run Seeded -problems 100000 -timeout 0
func TestOptimalOnSeededProblems(t *testing.T) {
	for seed := range *problems {
		if err := certifyPath(drawInstance(seeded(seed))); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestPathAndSolveAgreeOnPictures(t *testing.T) {
	const side = 200
	y, g := picture(side)
	for name, y := range map[string][]float64{"real": y, "8-bit": eightBits(y)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := ok(graph.Fit(t.Context(), y, g, graph.Options{MaxLambda2: 0.5}))
			for _, lambda2 := range []float64{0.01, 0.1, 0.2, 0.3, 0.4, 0.5} {
				solved := ok(graph.Solve(t.Context(), y, g, 0, lambda2, graph.Options{}))
				if d := reference.Distance(ok(path.At(0, lambda2)), solved); d > 1e-10 {
					t.Errorf("at %v they differ by %g", lambda2, d)
				}
			}
		})
	}
}
