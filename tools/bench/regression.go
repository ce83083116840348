package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"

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
	}
	if s.Tenfold {
		return rows
	}
	return append(rows, gramRow("updated", small), gramRow("refactored", small))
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
