package graph

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/parallel"
	"github.com/fusepath/fusepath/internal/vector"
)

// visit makes stepsPerVisit steps on all rows. Bands of rows go first, at once,
// each step keeping a row further from the seams; then the seams catch up. The
// result is that of whole steps, one after another.
func (l *lattice) visit(ctx context.Context) error {
	bands := l.rows / (4 * stepsPerVisit)
	if bands < 2 { // the two outer seams would meet
		l.cascade(0, l.rows, 0)
		return ctx.Err()
	}
	seam := func(band int) int { return band * l.rows / bands }
	if err := parallel.For(ctx, bands, func(band int) { l.cascade(seam(band), seam(band+1)-1, 1) }); err != nil {
		return err
	}
	return parallel.For(ctx, bands+1, func(band int) { l.cascade(seam(band)-1, seam(band), -1) })
}

// cascade makes step k on the rows from start+k·narrowing to end-k·narrowing-1,
// each step a row behind the one before. Values need the flows of the row above
// too, so in a band they start a row later, and in a seam they end a row later.
func (l *lattice) cascade(start, end, narrowing int) {
	for front := start; front <= end+2*stepsPerVisit; front++ {
		for k := range stepsPerVisit {
			row, first, last := front-k, start+k*narrowing, end-k*narrowing
			if row < 0 || row >= l.rows {
				continue
			}
			from, to := row*l.row, min((row+1)*l.row, len(l.targets))
			if first <= row && row < last {
				l.stepFlows(from, to, l.flowSteps[k])
			}
			if first+max(narrowing, 0) <= row && row < last+max(-narrowing, 0) {
				l.stepValues(from, to, l.valueSteps[k])
			}
		}
	}
}

func (l *lattice) stepFlows(from, to int, step float32) {
	for i, d := range l.distances {
		vector.StepFlows(l.flows[i][l.row+from:l.row+to], l.bounds[i][l.likeRows[i][from/l.row]:], l.orOnes(l.rates[i], from), l.values[from:], l.values[from+int(d):], step)
	}
}

func (l *lattice) stepValues(from, to int, step float32) {
	values, targets, at := l.values[from:to], l.targets[from:], l.row+from
	for i := 0; i < len(l.flows); i, targets = i+2, values {
		in2, out2 := l.flows[i][:l.row], l.flows[i][:l.row] // zeros
		if i+1 < len(l.flows) {
			in2, out2 = l.flows[i+1][at-int(l.distances[i+1]):], l.flows[i+1][at:]
		}
		vector.StepValues(values, targets, l.orOnes(l.eases, from), l.flows[i][at-int(l.distances[i]):], l.flows[i][at:], in2, out2, step)
	}
}

// advance makes one visit, and returns how far it moved the values on average.
func (l *lattice) advance(ctx context.Context) (change float64, err error) {
	for k := range stepsPerVisit {
		l.flowSteps[k], l.valueSteps[k] = float32(stability/(l.tau*float64(len(l.distances)))), float32(l.tau/(1+l.tau))
		l.tau /= math.Sqrt(1 + 2*convexity*l.tau)
	}
	err = l.visit(ctx)
	for i, before := range l.probed {
		l.probed[i] = l.values[scattered(i, len(l.targets))]
		change += math.Abs(float64(l.probed[i] - before))
	}
	return change / float64(len(l.probed)), err
}
