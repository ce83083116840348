package format

import (
	"fmt"
	"regexp"
	"strings"
)

// geo is a series matrix or a sample's table from the Gene Expression Omnibus.
// It names its probes and does not place them, so it is refused.
type geo struct{}

var geoPlatform = regexp.MustCompile(`^"?!(Series|Sample)_platform_id\W+(GPL\d+)`)

func (geo) preface(first string, rest *lines) (p preface, ok bool) {
	if cell := firstCell(first); !strings.HasPrefix(cell, "!Series_") && !strings.HasPrefix(cell, "^SAMPLE") {
		return p, false
	}
	for line, more := first, true; more && !strings.Contains(line, "_table_begin"); line, more = rest.next() {
		if match := geoPlatform.FindStringSubmatch(line); match != nil {
			p.platform = match[2]
		}
		p.lines = rest.number + 1
	}
	return p, true
}

func (geo) recognise(in *input) bool { return in.has("idref") && !in.hasPlace() }

func (geo) read(in *input) error {
	if in.hasPlace() {
		return nil
	}
	platform := "its platform"
	if in.preface.platform != "" {
		platform += ", " + in.preface.platform
	}
	return fmt.Errorf("this GEO table has no positions: they are in the table of %s; join that table's chromosomes and positions to this one by ID_REF", platform)
}

func (in *input) hasPlace() bool {
	return in.chromosome != absent || in.hasAny(chromosomeNames, locusNames)
}
