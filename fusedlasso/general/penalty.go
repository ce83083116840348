package general

import "slices"

// penalty holds what multiplies each coefficient in the L1 and ridge terms.
type penalty struct {
	l1, ridges []float64 // by column
	covariates []int     // the columns under no penalty
	linked     []int     // the columns that have an edge
}

func newPenalty(l *links, opt Options) *penalty {
	p := len(l.incident)
	pen := &penalty{l1: opt.L1Weights, ridges: slices.Repeat([]float64{opt.Ridge}, p)}
	if pen.l1 == nil {
		pen.l1 = slices.Repeat([]float64{1}, p)
	}
	for k, weight := range pen.l1 {
		if len(l.incident[k]) > 0 {
			pen.linked = append(pen.linked, k)
		} else if weight == 0 {
			pen.covariates, pen.ridges[k] = append(pen.covariates, k), 0
		}
	}
	return pen
}
