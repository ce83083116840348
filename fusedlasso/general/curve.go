package general

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A segment is a stretch on which every coefficient is linear. Consecutive
// columns of one set share a run.
type segment struct {
	ends    []int32    // of the runs, exclusive
	values  []float64  // at the segment's start
	changes []float64  // from its start to its end
	rss     [3]float64 // a polynomial in the fraction of the segment that has passed
}

func (s *segment) rssAt(fraction float64) float64 {
	return max(0, s.rss[0]+fraction*(s.rss[1]+fraction*s.rss[2]))
}

// value returns a run's coefficient. The conversion stops the compiler from
// fusing the sum, so a stored path reads the same on every processor.
func (s *segment) value(run int, fraction float64) float64 {
	return s.values[run] + float64(fraction*s.changes[run])
}

// A curve is a piecewise linear path of coefficients, with what it takes to
// turn them back into the units of the data.
type curve struct {
	knots    []float64 // the time at which each segment starts, increasing
	end      float64   // the time at which the last one ends
	segments []segment

	means, scales []float64 // of the columns of X
	yMean         float64
}

func newCurve(h *history, end float64, d *design) curve {
	h.bend()
	c := curve{knots: h.knots, end: end, segments: h.segments, yMean: d.transforms[d.p].mean}
	for _, t := range d.transforms[:d.p] {
		c.means, c.scales = append(c.means, t.mean), append(c.scales, t.scale)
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
	beta := make([]float64, 0, len(c.scales))
	for run, end := range s.ends {
		for value := s.value(run, fraction); len(beta) < int(end); {
			beta = append(beta, value)
		}
	}
	return beta
}

func (c *curve) coefficients(time float64) []float64 {
	beta := c.penalised(time)
	for j, scale := range c.scales {
		beta[j] /= scale
	}
	return beta
}

func (c *curve) intercept(time float64) float64 {
	product, _ := dotPrecisely(-c.yMean, 0, c.means, c.coefficients(time))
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
	return c.predictRows(rows, time), nil
}

func (c *curve) predictRows(rows [][]float64, time float64) []float64 {
	beta, predictions := c.coefficients(time), make([]float64, len(rows))
	for i, row := range rows {
		sum := 0.0
		for j, v := range row {
			sum += (v - c.means[j]) * beta[j]
		}
		predictions[i] = c.yMean + sum
	}
	return predictions
}

// trajectory returns one coefficient at every knot.
func (c *curve) trajectory(column int) ([]float64, error) {
	if column < 0 || column >= len(c.scales) {
		return nil, fmt.Errorf("general: column %d is out of range: the path has %d columns", column, len(c.scales))
	}
	values := make([]float64, len(c.segments))
	for i, s := range c.segments {
		run, _ := slices.BinarySearch(s.ends, int32(column+1))
		values[i] = s.values[run] / c.scales[column]
	}
	return values, nil
}
