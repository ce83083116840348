package general

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fusepath/fusepath/internal/pathfile"
)

// outlineVersion is the format that has an outline. Other paths are still stored
// as version 1.
const outlineVersion = 2

func (c *curve) encodeOutline(e *pathfile.Encoder) {
	o := c.outline
	e.Float(o.ridge)
	e.Floats(o.l1)
	for _, column := range o.columns {
		e.Floats(column)
	}
	e.Int32s(o.log)
	for _, s := range c.segments {
		e.Int(s.logged)
	}
}

func (p *Path) decodeOutline(d *pathfile.Decoder) error {
	ridge, l1 := d.Float(), d.Floats()
	if len(l1) == 0 || len(l1) != p.Len() || !allFinite(l1, []float64{ridge}) || !(ridge > 0) {
		return errors.New("its ridge and L1 weights make no sense")
	}
	o := &outline{terms: newTerms(p.links, l1, ridge), links: p.links, ridge: ridge, lambda1: p.lambda1}
	for k := range l1 {
		o.columns = append(o.columns, d.Floats())
		if size := len(o.columns[k]); size <= len(o.covariates) || size != len(o.columns[0]) || !allFinite(o.columns[k]) {
			return fmt.Errorf("column %d makes no sense", k)
		}
	}
	o.log, p.curve.outline = d.Int32s(), o
	if slices.ContainsFunc(o.log, func(c change) bool { return c < 0 || int(c>>2) >= len(p.links.edges)+len(l1) }) {
		return errors.New("its log changes something that does not exist")
	}
	last := 0
	for i := range p.curve.segments {
		logged := d.Int()
		if logged != 0 && (logged < last || logged > len(o.log)) {
			return fmt.Errorf("segment %d follows %d changes of %d", i, logged, len(o.log))
		}
		p.curve.segments[i].logged, last = logged, max(last, logged)
	}
	return nil
}
