package report

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// A browser stalls on a page of some hundred thousand rows. The first samples may
// list many segments; once the page is full, each lists only its most altered.
const (
	mostSegments, fewestSegments = 5000, 30
	pageSegments                 = 20_000
	pageGenes, fewestGenes       = 300_000, 20
)

// choose returns the segments that the page has room for, in their order.
func (w *Writer) choose(segments []cgh.Segment) []cgh.Segment {
	room := min(max(pageSegments-w.listedSegments, fewestSegments), mostSegments)
	if w.listedSegments += min(room, len(segments)); len(segments) <= room {
		return segments
	}
	order := make([]int, len(segments))
	for i := range order {
		order[i] = i
	}
	change := func(i int) float64 { return math.Abs(segments[i].Mean - segments[i].Baseline) }
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(change(j), change(i)) })
	var chosen []cgh.Segment
	for _, i := range slices.Sorted(slices.Values(order[:room])) {
		chosen = append(chosen, segments[i])
	}
	return chosen
}

// rows writes the table's rows itself, as the template would take most of the report's time over them.
func (w *Writer) rows(segments []cgh.Segment, hasCopies bool) template.HTML {
	const shownGenes = 5
	var html strings.Builder
	for _, s := range segments {
		fmt.Fprintf(&html, `<tr class="%v"><td class="text">%s<td>%d<td>%d<td>%d<td>%.3f<td>%.3f<td class="text">%[1]v</td>`,
			s.Call, template.HTMLEscapeString(s.Chromosome), max(s.Start, 1), max(s.End, 1), s.Probes, s.Mean, s.StdErr)
		if hasCopies {
			fmt.Fprintf(&html, "<td>%d", s.Copies)
		}
		named := s.Genes[:min(len(s.Genes), max(pageGenes-w.listedGenes, fewestGenes))]
		w.listedGenes += len(named)
		genes := template.HTMLEscapeString(strings.Join(named, ", "))
		if len(named) < len(s.Genes) {
			genes += ", and more"
		}
		if len(s.Genes) > shownGenes {
			genes = fmt.Sprintf("<details><summary>%d genes</summary>%s</details>", len(s.Genes), genes)
		}
		fmt.Fprintf(&html, "<td class=\"text\">%s</tr>\n", genes)
	}
	return template.HTML(html.String())
}
