package changepoint

// A line is the least-squares line of some rows, as moments about their means.
type line struct{ weight, x, y, xx, xy, yy float64 }

func (a line) plus(b line) line {
	weight := a.weight + b.weight
	share, dx, dy := b.weight/weight, b.x-a.x, b.y-a.y
	both := a.weight * share
	return line{weight, a.x + share*dx, a.y + share*dy, a.xx + b.xx + both*dx*dx, a.xy + b.xy + both*dx*dy, a.yy + b.yy + both*dy*dy}
}

func (a line) slope() float64 {
	if a.xx == 0 {
		return 0
	}
	return a.xy / a.xx
}

func (a line) squares() float64 { return max(a.yy-a.xy*a.slope(), 0) }

func (t *track) point(i int) line { return line{weight: t.weights[i], x: float64(i), y: t.y[i]} }

func (t *track) lineOf(start, end int) line {
	if end-start == 1 {
		return t.point(start)
	}
	var weight, sumX, sumY, xx, xy, yy float64
	weights, origin := t.weights[start:end], t.y[start]
	for i, v := range t.y[start:end] {
		x, y := float64(i), v-origin
		wx, wy := weights[i]*x, weights[i]*y
		weight, sumX, sumY, xx, xy, yy = weight+weights[i], sumX+wx, sumY+wy, xx+wx*x, xy+wx*y, yy+wy*y
	}
	x, y := sumX/weight, sumY/weight
	return line{weight, float64(start) + x, origin + y, xx - x*sumX, xy - x*sumY, yy - y*sumY}
}

// residuals returns the residuals about each segment's level or line.
func (t *track) residuals(ends []int, sloped bool) []float64 {
	residuals, start := make([]float64, len(t.y)), 0
	for _, end := range ends {
		l, slope := t.lineOf(start, end), 0.0
		if sloped {
			slope = l.slope()
		}
		for i := start; i < end; i++ {
			residuals[i] = t.y[i] - l.y - slope*(float64(i)-l.x)
		}
		start = end
	}
	return residuals
}
