package onedim

import "math"

// binBits leading bits of a mantissa tell bins of fuse times apart: 128 bins to
// a doubling.
const binBits = 7

// A candidate is a point on the path, in working units.
type candidate struct {
	time, rss float64
	df        int
}

// A bin sums up the fuses within a narrow range of lambda2. At lambda1 = 0,
//
//	RSS = scatter + lambda2²·shrinkage
//
// where scatter is the squared distance of y from its groups' means, and
// shrinkage is Σ (right sign - left sign)²/weight over the groups. Each fuse adds
// to the first and takes from the second.
type bin struct {
	fuses              int
	last               float64
	scatter, shrinkage float64
}

// candidates returns the path at 0 and at the last knot of every bin.
func (p *Path) candidates() []candidate {
	bins := p.bins()
	// Shrinkage ends at 0, so summing it from the end involves no cancellation.
	left := 0.0
	for i := len(bins) - 1; i >= 0; i-- {
		bins[i].shrinkage, left = left, left+bins[i].shrinkage
	}
	var curve []candidate
	scatter, df := 0.0, p.Len()
	for i, b := range bins {
		scatter, df = scatter+b.scatter, df-b.fuses
		if i == 0 || b.fuses > 0 {
			curve = append(curve, candidate{b.last, scatter + b.last*b.shrinkage*b.last, df})
		}
	}
	curve[0].rss = 0
	return curve
}

// A summary describes a group that ends where the next one on the stack starts.
type summary struct {
	start                int
	weight, excess, sign float64 // excess is the mean minus y[start]; sign is the left boundary's
}

// bins replays every fuse. It goes from left to right with a stack and not in
// order of time: a boundary's two groups are complete once a later boundary
// closes them off. Bin 0 holds the fuses at time 0.
func (p *Path) bins() []bin {
	first := p.last
	for _, time := range p.innerTimes() {
		if time > 0 && time < first {
			first = time
		}
	}
	// Times are binned relative to the last, so that the units do not matter.
	unit, _ := math.Frexp(p.last)
	rank := func(time float64) int { return int(math.Float64bits(time/unit*binOffset) >> (52 - binBits)) }
	bins := make([]bin, 1)
	lowest := 0
	if p.last > 0 {
		lowest = rank(first) - 1
		bins = make([]bin, rank(p.last)-lowest+1)
	}

	var stack []summary
	right := summary{weight: p.weight(0)}
	for end := 1; ; end++ {
		endSign := p.sign(end)
		for ; len(stack) > 0 && p.times[right.start] <= p.times[end]; stack = stack[:len(stack)-1] {
			b := &bins[0]
			if time := p.times[right.start]; time > 0 {
				b = &bins[rank(time)-lowest]
				b.last = max(b.last, time)
			}
			right = p.join(stack[len(stack)-1], right, endSign, b)
		}
		if end == p.Len() {
			return bins
		}
		stack = append(stack, right)
		right = summary{start: end, weight: p.weight(end), sign: endSign}
	}
}

// binOffset moves the edges of the bins off the simple fractions, where the tied
// knots of rounded data lie and would be torn apart.
const binOffset = math.Pi / 3

// join fuses two groups and records in b what that changes.
func (p *Path) join(left, right summary, endSign float64, b *bin) summary {
	weight := left.weight + right.weight
	gap := p.y[right.start] - p.y[left.start] + (right.excess - left.excess)
	shift := gap * (right.weight / weight)
	leftPull, rightPull := right.sign-left.sign, endSign-right.sign
	closing := leftPull/left.weight - rightPull/right.weight
	b.fuses++
	b.scatter += left.weight * shift * gap
	b.shrinkage += closing * left.weight * (right.weight / weight) * closing
	return summary{left.start, weight, left.excess + shift, left.sign}
}
