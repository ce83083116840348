package general

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/vector"
)

// A segment is a stretch on which every coefficient is linear. Consecutive
// columns of one group share a run. An outlined segment has no runs: its values
// and changes are those of the misfit.
type segment struct {
	ends    []int32    // of the runs, exclusive
	values  []float64  // at the segment's start
	changes []float64  // from its start to its end
	rss     [3]float64 // a polynomial in the fraction of the segment that has passed
	logged  int        // if it is outlined, how many changes of the log lead to it; else 0
}

func (s *segment) rssAt(fraction float64) float64 {
	return max(0, s.rss[0]+fraction*(s.rss[1]+fraction*s.rss[2]))
}

// value returns a run's coefficient. The conversion stops the compiler from
// fusing the sum, so a stored path reads the same on every processor.
func (s *segment) value(run int, fraction float64) float64 {
	return s.values[run] + float64(fraction*s.changes[run])
}

// A curve is a piecewise linear path of coefficients.
type curve struct {
	knots    []float64 // the time at which each segment starts, increasing
	end      float64   // the time at which the last one ends
	segments []segment
	outline  *outline // nil if no segment needs it
	units
}

func newCurve(t *tracker, end float64, d *design) curve {
	h := t.history
	h.bend()
	c := curve{knots: h.knots, end: end, segments: h.segments, units: d.units()}
	logged := 0
	for _, s := range c.segments {
		logged = max(logged, s.logged)
	}
	if logged > 0 {
		w := t.watch.leeway.system.wide
		c.outline = &outline{
			terms: t.terms, links: t.links, ridge: w.ridge, columns: w.columns,
			log: slices.Clone(h.log[:logged]), lambda1: t.lambda1, isLasso: t.rate1 != 0,
		}
	}
	return c
}

// locate returns the segment that holds a time, and how much of it has passed.
func (c *curve) locate(time float64) (s *segment, fraction float64) {
	i, atKnot := slices.BinarySearch(c.knots, time)
	if atKnot || i == 0 {
		return &c.segments[i], 0
	}
	start, end := c.knots[i-1], c.end
	if i < len(c.knots) {
		end = c.knots[i]
	}
	return &c.segments[i-1], (time - start) / (end - start)
}

// penalised returns the coefficients on the scale on which they are penalised.
func (c *curve) penalised(time float64) []float64 {
	s, fraction := c.locate(time)
	if s.logged > 0 {
		return c.outline.coefficients(s, fraction, time)
	}
	beta := make([]float64, 0, len(c.scales))
	for run, end := range s.ends {
		for value := s.value(run, fraction); len(beta) < int(end); {
			beta = append(beta, value)
		}
	}
	return beta
}

func (c *curve) coefficients(time float64) []float64 { return c.unscale(c.penalised(time)) }

// countNonzeroGroups is that of the links, which on a chain needs only the runs.
func (c *curve) countNonzeroGroups(l *links, time float64) (count int) {
	s, fraction := c.locate(time)
	if l.toNext == nil || s.logged > 0 {
		return l.countNonzeroGroups(c.penalised(time))
	}
	last, joined := 0.0, false
	for run, end := range s.ends {
		value := s.value(run, fraction)
		if value != 0 && (value != last || !joined) {
			count++
		}
		last, joined = value, l.toNext[end-1]
	}
	return count
}

func (c *curve) intercept(time float64) float64 {
	product, _ := vector.DotPreciselyPlain(-c.yMean, 0, c.means, c.coefficients(time))
	return 0 - product // never -0
}

func (c *curve) predict(x mat.Matrix, time float64) ([]float64, error) {
	rows, err := matrixRows(x)
	if err != nil {
		return nil, wrap(err)
	}
	if len(rows[0]) != len(c.scales) {
		return nil, fmt.Errorf("general: X has %d columns, but the path was fitted to %d", len(rows[0]), len(c.scales))
	}
	return c.predictRows(rows, c.coefficients(time)), nil
}

// trajectory returns one coefficient at every knot.
func (c *curve) trajectory(column int) ([]float64, error) {
	if column < 0 || column >= len(c.scales) {
		return nil, fmt.Errorf("general: column %d is out of range: the path has %d columns", column, len(c.scales))
	}
	values := make([]float64, len(c.segments))
	for i, s := range c.segments {
		if s.logged == 0 {
			run, _ := slices.BinarySearch(s.ends, int32(column+1))
			values[i] = s.values[run]
		}
	}
	if c.outline != nil {
		c.outline.trace(values, column, c.segments, c.knots)
	}
	for i := range values {
		values[i] /= c.scales[column]
	}
	return values, nil
}

// units turns coefficients back into those of the data.
type units struct {
	means, scales []float64 // of the columns of X
	yMean         float64
}

func (d *design) units() units {
	u := units{yMean: d.transforms[d.p].mean}
	for _, t := range d.transforms[:d.p] {
		u.means, u.scales = append(u.means, t.mean), append(u.scales, t.scale)
	}
	return u
}

// unscale works in place.
func (u *units) unscale(penalised []float64) []float64 {
	for j, scale := range u.scales {
		penalised[j] /= scale
	}
	return penalised
}

func (u *units) predictRows(rows [][]float64, beta []float64) []float64 {
	predictions := make([]float64, len(rows))
	for i, row := range rows {
		sum := 0.0
		for j, v := range row {
			sum += (v - u.means[j]) * beta[j]
		}
		predictions[i] = u.yMean + sum
	}
	return predictions
}
