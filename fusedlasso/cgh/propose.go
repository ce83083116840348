package cgh

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/robust"
)

const (
	// A long chromosome is proposed in windows, which fit in cache and run side by side.
	windowProbes = 1 << 14
	// A probe counts as at most this many standard deviations from its neighbours' median.
	medianLimit = 1.0
	// A breakpoint must lower the squared error, in variances, by this much times log(probes).
	breakpointPenalty = 1.5
)

// propose sets the track's first runs.
func (t *track) propose(ctx context.Context, sensitivity float64, advance func(probes int)) error {
	windows := make([][]run, (len(t.y)+windowProbes-1)/windowProbes)
	size := (len(t.y) + len(windows) - 1) / len(windows)
	penalty := min(breakpointPenalty*math.Log(float64(len(t.y)))/sensitivity, 1e100)
	err := forEach(ctx, len(windows), func(i int) (err error) {
		from, to := i*size, min((i+1)*size, len(t.y))
		defer advance(to - from)
		windows[i], err = t.proposeWindow(ctx, from, to, t.lambda2/max(sensitivity, 1), penalty)
		return err
	})
	if err != nil {
		return err
	}
	for _, runs := range windows {
		t.appendWindow(runs, penalty)
	}
	return nil
}

// appendWindow keeps the seam before a window only if it earns the penalty, as any other breakpoint has.
func (t *track) appendWindow(runs []run, penalty float64) {
	if last := len(t.runs) - 1; last >= 0 {
		a, b := t.runs[last], runs[0]
		if step := (b.level - a.level) / t.noise; step*step/(1/a.weight+1/b.weight) < penalty {
			t.runs[last], runs = join(a, b), runs[1:]
		}
	}
	t.runs = append(t.runs, runs...)
}

// proposeWindow takes as candidates the boundaries that the Fused Lasso has
// not fused at lambda2, and keeps those of the best least-squares partition.
func (t *track) proposeWindow(ctx context.Context, from, to int, lambda2, penalty float64) ([]run, error) {
	z, weights, centre := t.clipped(from, to)
	fitted, err := onedim.Solve(ctx, z, 0, lambda2, onedim.Options{Weights: weights})
	if err != nil {
		return nil, err
	}
	var candidates []int
	for end := 1; end <= len(z); end++ {
		if end == len(z) || fitted[end] != fitted[end-1] {
			candidates = append(candidates, end)
		}
	}
	var runs []run
	for _, r := range changepoint.Partition(z, weights, candidates, penalty) {
		runs = append(runs, run{start: from + r.Start, end: from + r.End, weight: r.Weight, spread: 1, level: centre + t.noise*r.Mean})
	}
	return runs, nil
}

// clipped returns the probes [from, to) in standard deviations from centre, each
// drawn close to the median of its neighbours.
func (t *track) clipped(from, to int) (z, weights []float64, centre float64) {
	z = make([]float64, to-from)
	robust.RunningMedian(z, t.y, from, t.shortest-1)
	if t.roots != nil {
		weights = make([]float64, len(z))
	}
	centre, perNoise := z[0], 1/t.noise
	for i, median := range z {
		root := t.root(from + i)
		z[i] = robust.Clip((median-centre)*perNoise, 1e12) + robust.Clip((t.y[from+i]-median)*perNoise, medianLimit/root)
		if t.roots != nil {
			weights[i] = root * root
		}
	}
	return z, weights, centre
}
