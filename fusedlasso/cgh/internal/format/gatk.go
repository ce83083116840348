package format

import (
	"regexp"
	"strings"
)

// gatk is a table of GATK's copy-number tools: read counts, denoised copy ratios
// or segments. It counts from 1, under a SAM header that names the sample.
type gatk struct{}

var (
	samLine   = regexp.MustCompile(`^"?@(HD|SQ|RG|PG|CO)\b`)
	samSample = regexp.MustCompile(`^"?@RG.*\WSM:([^\t";,]+)`)
)

func (gatk) preface(first string, rest *lines) (p preface, ok bool) {
	for line, more := first, true; more && (samLine.MatchString(line) || ok && line == ""); line, more = rest.next() {
		if match := samSample.FindStringSubmatch(line); match != nil {
			p.sample = strings.TrimSpace(match[1])
		}
		p.lines, ok = rest.number, true
	}
	return p, ok
}

func (gatk) recognise(in *input) bool {
	return in.has("contig", "start", "end") && in.hasAny([]string{"log2copyratio", "linearcopyratio", "numpointscopyratio", "count"})
}

func (gatk) read(in *input) error {
	if (alleles{}).recognise(in) {
		return alleles{}.read(in)
	}
	in.oneBased = true
	in.fill(&in.probes, "numpointscopyratio")
	in.holdsSegments = in.probes != absent
	in.values(Log2, "log2copyratio", "meanlog2copyratio", "log2copyratioposterior50")
	// The germline caller's linear ratios are not centred on 1.
	in.values(Depth, "count", "linearcopyratio")
	return nil
}
