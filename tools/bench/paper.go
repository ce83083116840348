package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

type paperCommand struct {
	Draws  int `default:"10" help:"Average over at most this many simulations. The paper has 10, and 4 from 100 x 100 up."`
	Points int `default:"10000000" help:"Leave out inputs with more points than this."`
}

// Run prints the paper's four tables, with fusepath's figure and the paper's in each cell.
func (c *paperCommand) Run(ctx context.Context, out io.Writer) error {
	if c.Draws < 1 || c.Points < chainLengths[0] {
		return errors.New("--draws must be at least 1, and --points at least 100")
	}
	fmt.Fprintf(out, "%s Each cell is fusepath's figure, then the paper's in brackets.\n", machine())
	fmt.Fprintln(out, "Errors are measured against `graph.Solve`, which follows no path; 0 is below 1e-10.")
	if err := c.chainTable(ctx, out); err != nil {
		return err
	}
	return c.pictureTables(ctx, out)
}

func (c *paperCommand) chainTable(ctx context.Context, out io.Writer) error {
	var columns []string
	var times []float64
	for _, n := range chainLengths {
		if n > c.Points {
			break
		}
		mean, draws := 0.0, min(c.Draws, 10)
		for seed := range draws {
			timed, err := chainPathAndFifty(ctx, signalOf(n).make(uint64(seed+1)))
			if err != nil {
				return err
			}
			took, err := seconds(timed)
			if err != nil {
				return err
			}
			mean += took / float64(draws)
		}
		columns, times = append(columns, fmt.Sprintf("n = 1e%.0f", math.Log10(float64(n)))), append(times, mean)
	}
	publishedChainTimes.print(out, columns, []string{"Path"}, func(_, column int) float64 { return times[column] })
	return nil
}

// A trial is the cost and the error of one K, averaged over the simulations.
type trial struct{ seconds, supError, rmsd float64 }

func (c *paperCommand) pictureTables(ctx context.Context, out io.Writer) error {
	var columns, labels []string
	var trials [][]trial
	for _, side := range pictureSides {
		if side*side > c.Points {
			break
		}
		draws := min(c.Draws, 10)
		if side >= 100 {
			draws = min(draws, 4)
		}
		means := make([]trial, len(splitSizes))
		for seed := range draws {
			if err := addTrials(ctx, pictureOf(side).make(uint64(seed+1)), means, 1/float64(draws)); err != nil {
				return err
			}
		}
		columns, trials = append(columns, fmt.Sprintf("%d x %d", side, side)), append(trials, means)
	}
	for _, k := range splitSizes {
		labels = append(labels, fmt.Sprint("Path, K = ", k))
	}
	labels[slices.Index(splitSizes, 0)] = "Path, exact"
	publishedPictureTimes.print(out, columns, labels, func(k, column int) float64 { return trials[column][k].seconds })
	publishedSupErrors.print(out, columns, labels, func(k, column int) float64 { return trials[column][k].supError })
	publishedRMSDs.print(out, columns, labels, func(k, column int) float64 { return trials[column][k].rmsd })
	return nil
}

// addTrials tries every K on one picture, and adds the given share of each result to means.
func addTrials(ctx context.Context, p problem, means []trial, share float64) error {
	grid := fiftyUpTo(pictureLambda2)
	exact, found := make([][]float64, len(grid)), make([][]float64, len(grid))
	for i, lambda2 := range grid {
		var err error
		if exact[i], err = graph.Solve(ctx, p.y, p.graph, 0, lambda2, graph.Options{}); err != nil {
			return err
		}
		found[i] = make([]float64, len(p.y))
	}
	for row, k := range splitSizes {
		took, err := seconds(func() error {
			path, err := fitPicture(ctx, p, k)
			if err != nil {
				return err
			}
			return path.AtInto(found, 0, grid)
		})
		if err != nil {
			return err
		}
		supError, rmsd := largestErrors(found, exact)
		means[row].seconds += share * took
		means[row].supError += share * supError
		means[row].rmsd += share * rmsd
	}
	return nil
}

func largestErrors(found, exact [][]float64) (supError, rmsd float64) {
	for i := range exact {
		supError = max(supError, floats.Distance(found[i], exact[i], math.Inf(1)))
		rmsd = max(rmsd, floats.Distance(found[i], exact[i], 2)/math.Sqrt(float64(len(exact[i]))))
	}
	return supError, rmsd
}

// print writes the table with our figure before each of the paper's for its path algorithm.
func (t publishedTable) print(out io.Writer, columns, labels []string, ours func(row, column int) float64) {
	fmt.Fprintf(out, "\n### %s\n\n", t.title)
	printHeader(out, append([]string{"Method"}, columns...)...)
	line := func(label, published string, figure func(column int) string) {
		cells := []string{label}
		for column, cell := range strings.Fields(published)[:len(columns)] {
			cells = append(cells, figure(column)+"("+cell+")")
		}
		printRow(out, cells...)
	}
	notRun := func(int) string { return "" }
	line("CVX", t.cvx, notRun)
	line("Component-wise", t.componentWise, notRun)
	for row, label := range labels {
		line(label, t.path[row], func(column int) string { return twoDigits(ours(row, column)) + " " })
	}
}

func twoDigits(v float64) string {
	if v < 1e-10 {
		return "0"
	}
	if v >= 10 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%#.2g", v)
}
