package changepoint

import (
	"math"
	"slices"
)

// slopedEnds returns where lines break, if they describe the track better than its steps do.
func (t *track) slopedEnds(steps []int) ([]int, bool) {
	isSparse := t.grain > 3 && t.noise.correlation < 0.8 // a short line would fit a few events
	if len(t.y) < fewestRows || isSparse || len(steps) == 1 && t.noise.correlation == 0 {
		return nil, false
	}
	// On a slope neighbours differ by more than noise, so the stretches would mislead.
	plain := *t
	plain.weights = t.given
	ends, n := plain.breaks(steps), float64(len(t.y))
	if n*(1-t.noise.correlation) < wanderLimit && plain.misfitOf(ends, true).squares < wanderShare*plain.misfitOf(steps, false).squares {
		return ends, true
	}
	withLines, withSteps := t.misfitOf(ends, true), t.misfitOf(steps, false)
	if t.noise.correlation < staircaseCorrelation && withLines.squares > staircaseShare*withSteps.squares {
		return nil, false
	}
	slopes := float64(len(ends)) * math.Log(n)
	return ends, withLines.explain().cost+slopes+linesMargin < withSteps.explain().cost
}

// judgeLines reports whether lines won by their slopes and not by their ends alone, and whether they leave a wander.
func (t *track) judgeLines(ends []int) (sloped, wanders bool) {
	if len(ends) == 1 {
		return true, false
	}
	lines, levels := t.misfitOf(ends, true), t.misfitOf(ends, false)
	left, slopes := lines.explain(), float64(len(ends))*math.Log(float64(len(t.y)))
	sloped = levels.squares > staircaseShare*lines.squares || left.cost+slopes < levels.explain().cost
	isExact := lines.squares < 1e-9*levels.squares // rounding errors may be correlated too
	return sloped, sloped && !isExact && left.correlation >= wanderCorrelation
}

// breaks returns the ends of the best lines, with a penalty that follows their residuals.
func (t *track) breaks(steps []int) (ends []int) {
	table := t.newLineTable(steps)
	needed, visible := breakPerLog*math.Log(float64(len(t.y))), visibleShare*t.lineOf(0, len(t.y)).yy
	penalty := needed
	for range 2 * mostRounds {
		next := table.best(penalty)
		if slices.Equal(next, ends) {
			break
		}
		ends = next
		z := t.misfitOf(ends, true).explain()
		fresh, rho := needed*z.variance, z.correlation
		penalty = min(fresh/((1-rho)*(1-rho)), max(visible, fresh*(1+roughness*rho)))
	}
	t.placeBreaks(ends)
	return ends
}

// placeBreaks moves each break between lines to the row with the least squared error.
func (t *track) placeBreaks(ends []int) {
	start, shortest := 0, max(t.shortest, shortestLine)
	for k := range ends[:len(ends)-1] {
		first, last := max(ends[k]-2*len(t.y)/lineGrid, start+shortest), min(ends[k]+2*len(t.y)/lineGrid, ends[k+1]-shortest)
		squares := make([]float64, last-first+1)
		left, right := t.lineOf(start, first), t.lineOf(last, ends[k+1])
		for i := range squares {
			squares[i] += left.squares()
			squares[len(squares)-1-i] += right.squares()
			left, right = left.plus(t.point(first+i)), right.plus(t.point(last-1-i))
		}
		ends[k] = first + slices.Index(squares, slices.Min(squares))
		start = ends[k]
	}
}

// A lineTable holds the squared error of a line between any two candidate changes.
type lineTable struct {
	rows    []int       // 0, the candidates, and the last row
	squares [][]float64 // by end, then start
}

func (t *track) newLineTable(steps []int) lineTable {
	n, rows := len(t.y), []int{0}
	for i := 1; i <= lineGrid; i++ {
		rows = append(rows, i*n/lineGrid)
	}
	if len(steps) <= 2*lineGrid {
		rows = append(rows, steps...)
	}
	slices.Sort(rows)
	table := lineTable{rows: slices.Compact(rows)}
	var lines []line
	table.squares = make([][]float64, len(table.rows))
	for end := 1; end < len(table.rows); end++ {
		cell := t.lineOf(table.rows[end-1], table.rows[end])
		lines, table.squares[end] = append(lines, line{}), make([]float64, end)
		for start := range lines {
			lines[start] = lines[start].plus(cell)
			table.squares[end][start] = lines[start].squares()
			if table.rows[end]-table.rows[start] < max(t.shortest, shortestLine) && table.rows[end]-table.rows[start] < n {
				table.squares[end][start] = math.Inf(1)
			}
		}
	}
	return table
}

// best returns the ends of the lines with the least squared error plus penalty for each.
func (table lineTable) best(penalty float64) []int {
	costs, starts := make([]float64, len(table.rows)), make([]int, len(table.rows))
	for end := 1; end < len(costs); end++ {
		costs[end] = math.Inf(1)
		for start, squares := range table.squares[end] {
			if cost := costs[start] + squares + penalty; cost < costs[end] {
				costs[end], starts[end] = cost, start
			}
		}
	}
	var ends []int
	for end := len(costs) - 1; end > 0; end = starts[end] {
		ends = append(ends, table.rows[end])
	}
	slices.Reverse(ends)
	return ends
}
