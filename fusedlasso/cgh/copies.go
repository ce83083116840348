package cgh

import (
	"cmp"
	"math"
)

func (o Options) asksForCopies() bool { return o.Purity > 0 || o.Ploidy > 0 }

// A tumour is a share of cells with a mean copy number, among normal cells.
type tumour struct{ purity, ploidy float64 }

func (o Options) tumour() tumour {
	if !o.asksForCopies() {
		return tumour{}
	}
	return tumour{cmp.Or(o.Purity, 1), cmp.Or(o.Ploidy, 2)}
}

// copies returns the whole number n of copies in a tumour cell that best gives a
// log2 ratio, where a normal cell has some:
//
//	ratio = (purity n + (1-purity) normal) / (purity ploidy + (1-purity) 2) × 2/normal
func (t tumour) copies(log2 float64, normal int) int {
	rest := 1 - t.purity
	mixed := math.Exp2(min(log2, 64)) * (t.purity*t.ploidy + 2*rest) * float64(normal) / 2
	return int(math.Round(min(max((mixed-rest*float64(normal))/t.purity, 0), math.MaxInt32)))
}

// call compares copies with the ploidy's share. An amplification is more than twice that, and than four.
func (t tumour) call(copies, normal int) Call {
	switch n, usual := float64(copies), t.ploidy*float64(normal)/2; {
	case n > 2*max(usual, 2):
		return Amplification
	case n > usual+0.5:
		return Gain
	case n < usual-0.5:
		return Loss
	}
	return Neutral
}
