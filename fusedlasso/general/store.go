package general

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/validate"
)

// The least sizes of the stored records, in bytes.
const edgeBytes, segmentBytes, eventBytes = 3 * 8, 7 * 8, 7 * 8

// WriteTo stores the path, bit for bit, for [ReadPath]. Of the data it keeps
// only the means and scales of the columns; but a path of wide data with more than
// 3,000 columns may hold X itself, rotated, which is smaller than its coefficients.
func (p *Path) WriteTo(w io.Writer) (int64, error) {
	if p.Len() == 0 {
		return 0, errNoPath
	}
	written, err := pathfile.Write(w, pathfile.General, p.encode)
	return written, wrap(err)
}

// ReadPath reads, to the end of r, a path that [Path.WriteTo] stored. A file
// that is truncated, altered or of a newer version is an error.
func ReadPath(r io.Reader) (*Path, error) {
	p := &Path{}
	if err := pathfile.Read(r, pathfile.General, p.decode); err != nil {
		return nil, wrap(err)
	}
	return p, nil
}

func (p *Path) encode(e *pathfile.Encoder) {
	e.Int(p.rows)
	e.Float(p.lambda1)
	e.Bool(p.hasIntercept)
	p.curve.encode(e)
	e.Int(len(p.links.edges))
	for i, ends := range p.links.edges {
		e.Int(ends[0])
		e.Int(ends[1])
		e.Float(p.links.weights[i])
	}
	e.Int(len(p.events))
	for _, event := range p.events {
		e.Float(event.Lambda2)
		e.Int(int(event.Kind))
		e.Bool(event.Active)
		for side := range 2 {
			e.Int(event.Columns[side])
			e.Int(event.Sizes[side])
		}
	}
	if p.curve.outline != nil {
		e.Require(outlineVersion)
		p.curve.encodeOutline(e)
	}
}

func (p *Path) decode(d *pathfile.Decoder) error {
	p.rows, p.lambda1, p.hasIntercept = d.Int(), d.Float(), d.Bool()
	p.curve.decode(d)
	edges := make([][2]int, d.Count(edgeBytes))
	weights := make([]float64, len(edges))
	for i := range edges {
		edges[i], weights[i] = [2]int{d.Int(), d.Int()}, d.Float()
		if ends := edges[i]; ends[0] < 0 || ends[0] >= ends[1] || ends[1] >= p.Len() || !(weights[i] > 0) {
			return fmt.Errorf("edge %d is %v with weight %v", i, ends, weights[i])
		}
	}
	p.links = newLinks(p.Len(), edges, weights)
	p.events = make([]Event, d.Count(eventBytes))
	for i := range p.events {
		event := &p.events[i]
		event.Lambda2, event.Kind, event.Active = d.Float(), EventKind(d.Int()), d.Bool()
		for side := range 2 {
			event.Columns[side], event.Sizes[side] = d.Int(), d.Int()
		}
	}
	if d.Version() >= outlineVersion {
		if err := p.decodeOutline(d); err != nil {
			return err
		}
	}
	return p.check()
}

func (c *curve) encode(e *pathfile.Encoder) {
	e.Float(c.end)
	e.Float(c.yMean)
	e.Floats(c.means)
	e.Floats(c.scales)
	e.Int(len(c.segments))
	for i, s := range c.segments {
		e.Float(c.knots[i])
		e.Int32s(s.ends)
		e.Floats(s.values)
		e.Floats(s.changes)
		for _, term := range s.rss {
			e.Float(term)
		}
	}
}

func (c *curve) decode(d *pathfile.Decoder) {
	c.end, c.yMean, c.means, c.scales = d.Float(), d.Float(), d.Floats(), d.Floats()
	c.segments = make([]segment, d.Count(segmentBytes))
	c.knots = make([]float64, len(c.segments))
	for i := range c.segments {
		c.knots[i] = d.Float()
		c.segments[i] = segment{ends: d.Int32s(), values: d.Floats(), changes: d.Floats(), rss: [3]float64{d.Float(), d.Float(), d.Float()}}
	}
}

// check confirms all that the methods of a path rely on.
func (p *Path) check() error {
	if p.rows < 1 {
		return fmt.Errorf("it has %d observations", p.rows)
	}
	if err := errors.Join(validate.Lambda("lambda1", p.lambda1), p.curve.check()); err != nil {
		return err
	}
	last := 0.0
	for i, e := range p.events {
		if !(last <= e.Lambda2 && e.Lambda2 <= min(p.curve.end, math.MaxFloat64)) || !e.fits(p.Len()) {
			return fmt.Errorf("event %d is %+v", i, e)
		}
		last = e.Lambda2
	}
	return nil
}

// fits reports whether the event could happen among p columns.
func (e Event) fits(p int) bool {
	hasSide := func(i int) bool { return 0 <= e.Columns[i] && e.Columns[i] < p && 0 < e.Sizes[i] && e.Sizes[i] <= p }
	switch e.Kind {
	case Fuse, Split:
		return hasSide(0) && hasSide(1)
	case Activate, Deactivate:
		return hasSide(0) && e.Columns[1] == -1 && e.Sizes[1] == 0
	}
	return false
}

// check confirms that a curve in lambda2 is finite and well formed.
func (c *curve) check() error {
	p := len(c.scales)
	if p == 0 || len(c.means) != p || !allFinite(c.means, c.scales, []float64{c.yMean}) || slices.Min(c.scales) <= 0 {
		return errors.New("its means and scales make no sense")
	}
	if len(c.knots) == 0 || c.knots[0] != 0 || !allFinite(c.knots) || !increasing(c.knots) || !(c.knots[len(c.knots)-1] < c.end) {
		return errors.New("its knots do not rise from 0 to its end")
	}
	for i, s := range c.segments {
		size := len(s.ends)
		sound := size > 0 && s.ends[0] >= 1 && int(s.ends[size-1]) == p && increasing(s.ends)
		if s.logged > 0 {
			sound, size = size == 0, len(c.outline.columns[0])
		}
		if !sound || len(s.values) != size || len(s.changes) != size || !allFinite(s.values, s.changes, s.rss[:]) {
			return fmt.Errorf("segment %d makes no sense", i)
		}
	}
	return nil
}

func allFinite(lists ...[]float64) bool {
	for _, values := range lists {
		if slices.ContainsFunc(values, func(v float64) bool { return !validate.IsFinite(v) }) {
			return false
		}
	}
	return true
}

func increasing[T int32 | float64](values []T) bool {
	for i := 1; i < len(values); i++ {
		if values[i-1] >= values[i] {
			return false
		}
	}
	return true
}
