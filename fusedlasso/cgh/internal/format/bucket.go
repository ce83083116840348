package format

import (
	"cmp"
	"math"
	"slices"
)

// A column grows by blocks, so that reading copies nothing and leaves no garbage.
type column[T any] struct {
	full [][]T
	last []T
}

func (c *column[T]) push(v T) {
	if len(c.last) == cap(c.last) {
		c.grow()
	}
	c.last = append(c.last, v)
}

func (c *column[T]) grow() {
	const largestBlock = 1 << 13
	if c.last != nil {
		c.full = append(c.full, c.last)
	}
	c.last = make([]T, 0, min(2*len(c.last)+2, largestBlock))
}

// drain returns the values, or nil if there are none, and empties the column.
func (c *column[T]) drain() []T {
	values := slices.Concat(append(c.full, c.last)...)
	*c = column[T]{}
	return values
}

// A bucket holds the rows of one chromosome in the order of the input.
type bucket struct {
	name              string // "" for the rows without a chromosome
	start, end        column[int]
	ratios            []column[float64]
	weight, depth, gc column[float64]
	sample, gene      column[int32]
}

// A part is what one chromosome adds to one profile.
type part struct {
	profile int
	probes  Chromosome // may be empty
	leftOut LeftOut
}

// parts sorts the bucket's rows and deals them out to their samples. It empties the bucket.
func (b *bucket) parts(genes []string) (parts []part) {
	p := &pile{name: b.name, start: b.start.drain(), end: b.end.drain(), weight: b.weight.drain(), depth: b.depth.drain(), gc: b.gc.drain(), gene: b.gene.drain(), genes: genes}
	samples := b.sample.drain()
	order := p.sortedRows(samples)
	if samples != nil {
		ratios := b.ratios[0].drain()
		forEachRun(order, func(i, j int) bool { return samples[i] == samples[j] }, func(rows []int) {
			parts = append(parts, p.deal(int(samples[rows[0]]), ratios, rows, false))
		})
		return parts
	}
	rows := order
	if len(b.ratios) > 1 {
		rows = make([]int, len(order))
	}
	for i := range b.ratios {
		copy(rows, order)
		parts = append(parts, p.deal(i, b.ratios[i].drain(), rows, len(b.ratios) == 1))
	}
	return parts
}

// A pile holds the columns that a chromosome's samples share. Those that the table lacks are nil.
type pile struct {
	name              string
	start, end        []int
	weight, depth, gc []float64
	gene              []int32
	genes             []string // what gene indexes
}

// sortedRows orders the rows by sample and then by start.
func (p *pile) sortedRows(samples []int32) []int {
	order := make([]int, len(p.start))
	for i := range order {
		order[i] = i
	}
	if samples != nil {
		slices.SortFunc(order, func(i, j int) int {
			return cmp.Or(cmp.Compare(samples[i], samples[j]), cmp.Compare(p.start[i], p.start[j]))
		})
		return order
	}
	if slices.IsSorted(p.start) {
		return order
	}
	// Sorting keys beside their rows is far kinder to the cache than looking them up.
	keyed := make([][2]int, len(order))
	for i, start := range p.start {
		keyed[i] = [2]int{start, i}
	}
	slices.SortFunc(keyed, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	for i, k := range keyed {
		order[i] = k[1]
	}
	return order
}

// deal gives a profile the usable ones among the sorted rows, which it
// overwrites. A profile that is alone uses up the columns.
func (p *pile) deal(profile int, ratios []float64, rows []int, isAlone bool) part {
	ownsRatios := len(rows) == len(ratios) // in a long table, the samples share them
	settleInfinities(rows, ratios)
	rows, leftOut := p.usable(rows, ratios)
	p.orderTies(rows, ratios)
	inOrder := slices.IsSorted(rows)
	c := Chromosome{Name: p.name, Log2: pick(&ratios, rows, inOrder, ownsRatios)}
	c.Start, c.End = pick(&p.start, rows, inOrder, isAlone), pick(&p.end, rows, inOrder, isAlone)
	c.Weight, c.Depth = pick(&p.weight, rows, inOrder, isAlone), pick(&p.depth, rows, inOrder, isAlone)
	c.GC = pick(&p.gc, rows, inOrder, isAlone)
	if c.End == nil {
		c.End = c.Start
	}
	if p.gene != nil {
		c.Gene = make([]string, len(rows))
		for k, i := range rows {
			c.Gene[k] = p.genes[p.gene[i]]
		}
	}
	return part{profile, c, leftOut}
}

// settleInfinities makes empty bins of a run of -Inf that is long enough for a deletion. A shorter one is missing.
func settleInfinities(rows []int, ratios []float64) {
	for from := 0; from < len(rows); from++ {
		to := from
		for to < len(rows) && math.IsInf(ratios[rows[to]], -1) {
			to++
		}
		for _, i := range rows[from:to] {
			if ratios[i] = math.NaN(); to-from >= ShortestDeletion {
				ratios[i] = noReads
			}
		}
		from = to
	}
}

func (p *pile) usable(rows []int, ratios []float64) (usable []int, leftOut LeftOut) {
	usable = rows[:0]
	for _, i := range rows {
		switch {
		case p.name == "":
			leftOut.Chromosome++
		case p.start[i] == noPosition:
			leftOut.Position++
		case math.IsNaN(ratios[i]):
			leftOut.Ratio++
		case p.weight != nil && p.weight[i] == 0:
			leftOut.Weight++
		default:
			usable = append(usable, i)
		}
	}
	return usable, leftOut
}

// orderTies puts probes with one start in an order that does not depend on the
// file's. It goes by a hash of the ratio, as rising ratios would look like a trend.
func (p *pile) orderTies(rows []int, ratios []float64) {
	hash := func(i int) uint64 {
		bits := math.Float64bits(ratios[i]) * 0x9e3779b97f4a7c15
		return (bits ^ bits>>32) * 0x9e3779b97f4a7c15
	}
	compare := func(i, j int) int {
		order := cmp.Or(compareAt(p.end, i, j), cmp.Compare(hash(i), hash(j)), compareAt(p.weight, i, j), compareAt(p.depth, i, j), compareAt(p.gc, i, j))
		if order == 0 && p.gene != nil {
			return cmp.Compare(p.genes[p.gene[i]], p.genes[p.gene[j]])
		}
		return order
	}
	forEachRun(rows, func(i, j int) bool { return p.start[i] == p.start[j] }, func(tied []int) {
		if len(tied) > 1 {
			slices.SortFunc(tied, compare)
		}
	})
}

// forEachRun visits the stretches of rows that are the same.
func forEachRun(rows []int, same func(i, j int) bool, visit func([]int)) {
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && same(rows[0], rows[n]) {
			n++
		}
		visit(rows[:n])
		rows = rows[n:]
	}
}

func compareAt[T cmp.Ordered](values []T, i, j int) int {
	if values == nil {
		return 0
	}
	return cmp.Compare(values[i], values[j])
}

// pick returns the values at rows, which it copies only if it must. If no one
// else needs them it takes them away, so that they are not in memory twice.
func pick[T any](values *[]T, rows []int, inOrder, take bool) []T {
	all, picked := *values, *values
	if take {
		*values = nil
	}
	if all == nil || inOrder && len(rows) == len(all) {
		return all
	}
	if !take || !inOrder {
		picked = make([]T, len(rows))
	}
	for k, i := range rows {
		picked[k] = all[i]
	}
	return picked[:len(rows)]
}
