package display

import (
	"math"
	"strings"
	"testing"
)

func TestEveryPartStaysText(t *testing.T) {
	const name = "<script>\x1b[2J"
	card := Card{
		Title: name, Facts: []Fact{{name, name}}, Notes: []string{name},
		Table: Table{Header: []string{name}, Numeric: []bool{true}, Rows: [][]string{{name}}},
	}
	if got := card.HTML(); strings.Contains(got, "<script") || strings.Count(got, "&lt;script&gt;") != 6 {
		t.Errorf("HTML: %s", got)
	}
	if got := card.String(); strings.Contains(got, "\x1b") || strings.Count(got, "<script>") != 6 {
		t.Errorf("text: %q", got)
	}
}

func TestFormats(t *testing.T) {
	table := Table{Header: []string{"é", "value"}, Numeric: []bool{false, true}, Rows: [][]string{{"abc", "1"}}}
	for _, c := range [][2]string{
		{Card{Table: table}.String(), "é    value\nabc      1"},
		{Number(1.0 / 3), "0.333333"},
		{Number(123456789), "123456789"},
		{Number(math.NaN()), "NA"},
		{Count(1, "row"), "1 row"},
		{Count(1234567, "row"), "1,234,567 rows"},
		{Clip(strings.Repeat("é", 99)), strings.Repeat("é", 39) + "…"},
		{List(make([]string, 23)), strings.Repeat(`"", `, 19) + `"" and 3 more`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
