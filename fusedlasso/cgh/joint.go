package cgh

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/changepoint"
)

// Under fewJointSamples, pooling gains less than is lost by keeping false
// breakpoints rare in the whole genome, and not on each chromosome.
const fewJointSamples = 5

// fitJointly gives every profile the same breakpoints, and its own levels.
func fitJointly(ctx context.Context, profiles []Profile, opt Options, advance func(probes int)) ([]Sample, error) {
	grid, err := newGrid(ctx, profiles)
	if err != nil {
		return nil, err
	}
	columns := make([]changepoint.Column, len(profiles))
	if err := forEach(ctx, len(profiles), func(i int) error { columns[i] = grid.column(profiles[i]); return nil }); err != nil {
		return nil, err
	}
	ends, err := changepoint.Joint(ctx, columns, changepoint.JointOptions{
		Cuts: grid.cuts(), Sensitivity: opt.Sensitivity,
		IsTied: func(row int) bool { return grid.starts[row] == grid.starts[row-1] },
	})
	if err != nil {
		return nil, err
	}
	samples := make([]Sample, len(profiles))
	err = forEach(ctx, len(profiles), func(i int) error {
		samples[i] = grid.sample(profiles[i], ends)
		advance(profiles[i].Probes())
		return nil
	})
	return samples, err
}

// cuts lists the rows that start a chromosome or follow a gap.
func (g grid) cuts() (rows []int) {
	for _, span := range g.chromosomes {
		rows = append(rows, span.from)
		for _, gap := range findGaps(g.starts[span.from:span.to], g.ends[span.from:span.to]) {
			rows = append(rows, span.from+gap)
		}
	}
	slices.Sort(rows)
	return rows
}

// column lays a profile out on the grid.
func (g grid) column(p Profile) changepoint.Column {
	column := changepoint.Column{Values: slices.Repeat([]float64{math.NaN()}, len(g.starts))}
	if slices.ContainsFunc(p.Chromosomes, func(c Chromosome) bool { return c.Weight != nil }) {
		column.Weights = slices.Repeat([]float64{1}, len(g.starts))
	}
	for _, c := range p.Chromosomes {
		row := g.span(c).from
		for i, start := range c.Start {
			for g.starts[row] < start {
				row++
			}
			if column.Values[row] = c.Log2[i]; c.Weight != nil {
				column.Weights[row] = c.Weight[i]
			}
			row++
		}
	}
	return column
}

// sample describes the segments that end at the given rows, but for those in
// which the profile has no probe. Their starts and ends are the grid's.
func (g grid) sample(p Profile, ends []int) Sample {
	tracks, noise := newTracks(p)
	sample := Sample{Profile: p, Noise: noise}
	for k, c := range p.Chromosomes {
		t, span := tracks[k], g.span(c)
		t.noise = cmp.Or(t.noise, noise, leastNoise(tracks[k:k+1]))
		next, _ := slices.BinarySearch(ends, span.from+1)
		for from, probe := span.from, 0; from < span.to; from, next = ends[next], next+1 {
			to := ends[next]
			r := run{start: probe}
			for probe < len(c.Start) && c.Start[probe] <= g.starts[to-1] {
				probe++
			}
			if r.end = probe; r.len() > 0 {
				t.guess(&r)
				t.fit(&r)
				segment := t.describe(c, r, noise)
				segment.Start, segment.End = g.starts[from], slices.Max(g.ends[from:to])
				sample.Segments = append(sample.Segments, segment)
			}
		}
	}
	return sample
}
