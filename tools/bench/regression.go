package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func (s settings) regressionRows() []row {
	small, large := regressionOf(s.side(1000), s.side(500)), regressionOf(s.side(4000), s.side(2000))
	rows := []row{
		solverRow("general/500", small, regressionPath(0)),
		solverRow("general/500-lambda1-20", small, regressionPath(20)),
		solverRow("general/2000", large, regressionPath(0)),
		solverRow("general/2000-start", large, regressionStart),
		solverRow("general/2000-lasso", large, lassoPath),
		solverRow("general/wide-cv", wideOf(60, s.length(2000)), wideCrossValidation),
		solverRow("general/wide-path", wideOf(100, s.length(5000)), widePath),
	}
	if s.Tenfold {
		return rows
	}
	return append(rows, solverRow("general/wide-50000", wideOf(100, 50_000), widePath),
		gramRow("updated", small), gramRow("refactored", small))
}

func regressionOf(n, p int) input {
	return input{fmt.Sprintf("regression-%dx%d", n, p), n * p, func(seed uint64) problem {
		x, y, _ := datasets.Regression(n, p, seed)
		return problem{x: x, y: y, graph: graph.Chain(p)}
	}}
}

func regressionPath(lambda1 float64) work {
	return allOf(func(ctx context.Context, p problem) error {
		_, err := general.Fit(ctx, p.x, p.y, p.graph, lambda1, general.Options{})
		return err
	})
}

// regressionStart forms X'X, factors it and solves for least squares.
var regressionStart = allOf(func(ctx context.Context, p problem) error {
	_, err := general.Fit(ctx, p.x, p.y, p.graph, 0, general.Options{MaxLambda2: math.SmallestNonzeroFloat64})
	return err
})

var lassoPath = allOf(func(ctx context.Context, p problem) error {
	_, err := general.Lasso(ctx, p.x, p.y, general.Options{})
	return err
})

// wideOf has rows that are AR(1) series of variance 1. The response is the mean
// of one stretch of columns less that of another, with noise.
func wideOf(n, p int) input {
	const correlation, noise = 0.99, 0.1
	return input{fmt.Sprintf("wide-%dx%d", n, p), n * p, func(seed uint64) problem {
		random, x, y := rand.New(rand.NewPCG(seed, 0)), mat.NewDense(n, p, nil), make([]float64, n)
		for i := range y {
			row := x.RawRowView(i)
			row[0] = random.NormFloat64()
			for j := 1; j < p; j++ {
				row[j] = correlation*row[j-1] + math.Sqrt(1-correlation*correlation)*random.NormFloat64()
			}
			y[i] = stat.Mean(row[p/4:p*3/10], nil) - stat.Mean(row[p*3/5:p*5/8], nil) + noise*random.NormFloat64()
		}
		return problem{x: x, y: y, graph: graph.Chain(p)}
	}}
}

// wideOptions has the ridge that FitRegression would choose.
func wideOptions(p problem) general.Options {
	return general.Options{Intercept: true, Ridge: 1e-8 * float64(len(p.y))}
}

var wideCrossValidation = allOf(func(ctx context.Context, p problem) error {
	_, err := general.CrossValidate(ctx, p.x, p.y, p.graph, general.CVOptions{Options: wideOptions(p)})
	return err
})

// widePath also stores the path, which counts towards its memory.
var widePath = allOf(func(ctx context.Context, p problem) error {
	path, err := general.Fit(ctx, p.x, p.y, p.graph, 0, wideOptions(p))
	if err == nil {
		_, err = path.WriteTo(io.Discard)
	}
	return err
})

// gramRow times the regression path after X'X is formed, with the Gram factor
// updated or refactored at each event. Only the package's own benchmark can
// choose, since no user should.
func gramRow(method string, in input) row {
	measure := func(ctx context.Context, _ string) (result, error) {
		out, err := output(exec.CommandContext(ctx, "go", "test", module+"/fusedlasso/general",
			"-run", "^$", "-bench", "^BenchmarkUpdates$/^"+method+"$"))
		if err != nil {
			return result{}, err
		}
		match := regexp.MustCompile(`([\d.]+) ns/op`).FindSubmatch(out)
		if match == nil {
			return result{}, fmt.Errorf("no timing in %q", out)
		}
		nanoseconds, err := strconv.ParseFloat(string(match[1]), 64)
		return result{Seconds: nanoseconds / 1e9}, err
	}
	return row{name: "general/gram-" + method, input: in.name, measure: measure}
}
