// Package display lays out short summaries and tables as HTML and as plain
// text. Whatever it is given stays text: nothing is taken for markup.
package display

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// cellWidth is the most characters of one cell or name that are shown.
const cellWidth = 40

// A Fact is one line of a summary.
type Fact struct{ Name, Value string }

// A Card is a titled summary. Every part is optional.
type Card struct {
	Title string
	Facts []Fact
	Table Table
	Notes []string
}

// A Table is cells under a header.
type Table struct {
	Header  []string
	Numeric []bool // per column: set to the right
	Rows    [][]string
}

// HTML returns the card as a fragment that takes its look from the notebook.
func (c Card) HTML() string {
	var out strings.Builder
	element := func(tag, style, text string) {
		fmt.Fprintf(&out, `<%s style="%s">%s</%[1]s>`, tag, style, html.EscapeString(printable(text)))
	}
	// The classes keep MathJax from taking dollar signs for formulas.
	out.WriteString(`<div class="tex2jax_ignore mathjax_ignore">`)
	if c.Title != "" {
		element("p", "font-weight:bold;margin:0.3em 0", c.Title)
	}
	if len(c.Facts) > 0 {
		out.WriteString(`<table style="margin:0.3em 0">`)
		for _, fact := range c.Facts {
			out.WriteString("<tr>")
			element("th", "text-align:left", fact.Name)
			element("td", "text-align:left", fact.Value)
			out.WriteString("</tr>")
		}
		out.WriteString("</table>")
	}
	row := func(tag string, cells []string) {
		out.WriteString("<tr>")
		for i, cell := range cells {
			if c.Table.Numeric[i] {
				element(tag, "text-align:right", Clip(cell))
			} else {
				element(tag, "text-align:left", Clip(cell))
			}
		}
		out.WriteString("</tr>")
	}
	if len(c.Table.Header) > 0 {
		out.WriteString(`<table style="margin:0.3em 0"><thead>`)
		row("th", c.Table.Header)
		out.WriteString("</thead><tbody>")
		for _, cells := range c.Table.Rows {
			row("td", cells)
		}
		out.WriteString("</tbody></table>")
	}
	for _, note := range c.Notes {
		element("p", "font-style:italic;margin:0.3em 0", "Note: "+note)
	}
	return out.String() + "</div>"
}

// String returns the card as aligned lines, without a final line ending.
func (c Card) String() string {
	var lines []string
	if c.Title != "" {
		lines = append(lines, printable(c.Title))
	}
	var facts [][]string
	for _, fact := range c.Facts {
		facts = append(facts, []string{"  " + printable(fact.Name), printable(fact.Value)})
	}
	lines = append(lines, align(facts, []bool{false, false})...)
	if len(c.Table.Header) > 0 {
		rows := [][]string{clipAll(c.Table.Header)}
		for _, row := range c.Table.Rows {
			rows = append(rows, clipAll(row))
		}
		lines = append(lines, align(rows, c.Table.Numeric)...)
	}
	for _, note := range c.Notes {
		lines = append(lines, "Note: "+printable(note))
	}
	return strings.Join(lines, "\n")
}

func align(rows [][]string, right []bool) []string {
	widths := make([]int, len(right))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		for i, cell := range row {
			if right[i] {
				lines[r] += fmt.Sprintf("%*s  ", widths[i], cell)
			} else {
				lines[r] += fmt.Sprintf("%-*s  ", widths[i], cell)
			}
		}
		lines[r] = strings.TrimRight(lines[r], " ")
	}
	return lines
}

func clipAll(cells []string) []string {
	clipped := make([]string, len(cells))
	for i, cell := range cells {
		clipped[i] = printable(Clip(cell))
	}
	return clipped
}

// printable blanks control characters, which a terminal would obey.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Clip shortens a long name or cell.
func Clip(text string) string {
	if utf8.RuneCountInString(text) <= cellWidth {
		return text
	}
	return fmt.Sprintf("%.*s…", cellWidth-1, text)
}

// Number formats v to six significant digits, but keeps a whole part whole.
func Number(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "NA"
	case size >= 1e5 && size < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// Count returns "1 row" or "12,345 rows".
func Count(n int, noun string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// List quotes names for a message, the first ones only if there are many.
func List(names []string) string {
	const most = 20
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = strconv.Quote(Clip(names[i]))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
