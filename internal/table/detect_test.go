package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func oneOf(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// randomCells returns a header and rows whose last column holds measurements.
func randomCells(random *rand.Rand) [][]string {
	measurement := func() string {
		if random.IntN(8) == 0 {
			return "NA"
		}
		return fmt.Sprint(float64(2*random.IntN(400)-401) / 100)
	}
	kinds := []func() string{
		measurement,
		func() string { return fmt.Sprint(random.IntN(5000)) },
		func() string { return oneOf(random, "1", "2", "10", "X") },
		func() string { return oneOf(random, "chr1", "chr2") },
		func() string { return oneOf(random, "TP53", "A,B", "A;B", "two words", "RP11-82d16", `5" end`) },
	}
	cells := make([][]string, 5+random.IntN(20))
	for column, width := 0, 2+random.IntN(5); column < width; column++ {
		kind := kinds[random.IntN(len(kinds))]
		if column == width-1 {
			kind = measurement
		}
		cells[0] = append(cells[0], fmt.Sprint(oneOf(random, "v", "log ratio ", "Sample."), column))
		for row := 1; row < len(cells); row++ {
			cells[row] = append(cells[row], kind())
		}
	}
	cells[1][len(cells[1])-1] = "0.25"
	return cells
}

// randomFile writes cells in a dialect, under a title.
func randomFile(random *rand.Rand, cells [][]string) string {
	delimiter, missing := oneOf(random, ",", ";", "\t", " "), oneOf(random, "NA", "", "#N/A", "nan")
	mark, end := oneOf(random, ".", ","), oneOf(random, "\n", "\r\n", "\r")
	padding := oneOf(random, "", strings.Repeat(delimiter, len(cells[0])-1))
	if delimiter == " " && missing == "" {
		missing = "NA"
	}
	lines := []string{oneOf(random, "", "# a, b; c", "Results"+padding, "Exported on 3 May 2024, by the night shift"+padding+end)}
	for row := range cells {
		var line []string
		for _, cell := range cells[row] {
			if cell == "NA" {
				cell = missing
			} else if row > 0 {
				cell = strings.ReplaceAll(cell, ".", mark)
			}
			if strings.ContainsAny(cell, delimiter+`"`) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			line = append(line, cell)
		}
		lines = append(lines, strings.Join(line, delimiter))
	}
	return strings.Join(lines, end) + end
}

func TestRandomDialectsAreDetected(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		cells := randomCells(random)
		var rows []string
		for i, row := range cells {
			if i > 0 && strings.Trim(strings.Join(row, ""), "NA") == "" {
				row[len(row)-1] = "0.5" // or the row would be blank
			}
			rows = append(rows, strings.Join(row, "|"))
		}
		content := randomFile(random, cells)
		if got, _, err := dump(strings.NewReader(content), Options{}); err != nil || got != strings.Join(rows, "/") {
			t.Fatalf("%q\ngot %q, %v", content, got, err)
		}
	}
}
