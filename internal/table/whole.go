package table

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Table is a file read whole, each column typed by all of its cells.
type Table struct {
	Columns    []Column
	Lines      []int // of each row
	Convention Convention
}

// A Column has its cells as they were written, and as numbers if they all are.
type Column struct {
	Name    string
	Aliases []string // its names in the other rows of the heading
	Cells   Cells
	Numbers []float64 // nil for text, dates and identifiers such as 007
	// Dated marks dates that could pass for numbers: 01.2023, 20230131.
	Dated bool
}

// MaxExact is the size up to which a float64 holds every whole number.
const MaxExact = 1 << 53

// ReadAll reads the remaining rows. Notes then covers the types of the columns too.
func (r *Reader) ReadAll(ctx context.Context) (*Table, error) {
	t, packers := &Table{}, make([]packer, len(r.names))
	for r.Next() {
		if t.Lines = append(grown(t.Lines), r.line); len(t.Lines)%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for i := range packers {
			packers[i].add(r.Cell(i))
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	for i := range packers {
		// A table that starts further right in a sheet has empty columns before it.
		if cells := packers[i].cells(); r.named[i] || cells.joined != "" || !r.hasHeader || len(t.Lines) == 0 {
			t.Columns = append(t.Columns, Column{Name: r.names[i], Aliases: r.aliases[i], Cells: cells})
		}
	}
	if err := r.typeColumns(ctx, t); err != nil {
		return nil, err
	}
	r.checkLastRow(t)
	return t, nil
}

func (r *Reader) typeColumns(ctx context.Context, t *Table) error {
	c, read := r.convention, make([]*numbers, len(t.Columns))
	var told byte // by a column that reads with one mark alone
	for i := range t.Columns {
		if err := ctx.Err(); err != nil {
			return err
		}
		column := &t.Columns[i]
		if column.Dated = r.hasNumericDates(column, t.Lines); column.Dated {
			continue
		}
		n := c.readNumbers(column.Cells)
		if read[i] = n; told == 0 && n.failure == nil && n.rival == nil && column.Cells.tell(n.mark) {
			told = n.mark
		}
	}
	if c.decimal == 0 {
		c.decimal = told
	}
	t.Convention, r.habits = c, nil
	for i, n := range read {
		column := &t.Columns[i]
		if n == nil {
			continue
		}
		chosen := c.choose(n, column.Cells)
		if chosen.failure != nil || hasIdentifiers(column.Cells, chosen.values) {
			continue
		}
		if column.Numbers = chosen.values; len(t.Lines) == 0 {
			column.Numbers = []float64{}
		}
		if n.rival != nil && c.decimal == 0 {
			doubted := map[bool]*numbers{true: n.rival, false: n}[chosen == n].grouped
			r.guessedMark.add(t.Lines[doubted.first], doubted.cell)
		} else if c.decimal != 0 && chosen.mark != c.decimal {
			row := column.Cells.index(func(cell string) bool { return strings.ContainsAny(cell, ".,") })
			r.strayMark.add(t.Lines[row], column.Cells.At(row))
		}
		r.habits = append(r.habits, chosen.onLines(t.Lines))
		r.noteSentinels(column, t.Lines)
	}
	return nil
}

// tell reports whether the first cells with a point or a comma show mark to be the decimal one.
func (c Cells) tell(mark byte) bool {
	if !c.contain('.') && !c.contain(',') {
		return false
	}
	tries := sampleRows
	row := c.index(func(cell string) bool {
		if !strings.ContainsAny(cell, ".,") {
			return false
		}
		tries--
		return tries == 0 || classify(cell) == map[byte]reading{'.': withPoint, ',': withComma}[mark]
	})
	return row >= 0 && tries > 0
}

// onLines turns the rows of the tallies into lines.
func (h habits) onLines(lines []int) habits {
	for _, t := range []*tally{&h.grouped, &h.bracketed, &h.marked, &h.percent} {
		if t.count > 0 {
			t.first = lines[t.first]
		}
	}
	return h
}

// hasIdentifiers recognises digits that a number would lose: 007, or too many.
func hasIdentifiers(cells Cells, values []float64) bool {
	for row, value := range values {
		if cell := cells.At(row); (len(cell) > 1 && cell[0] == '0' && isDigit(cell[1]) || value >= MaxExact) && strings.Trim(cell, "0123456789") == "" {
			return true
		}
	}
	return false
}

// hasNumericDates recognises a column of 01.2023, and one of 20230131 that is named as dates.
func (r *Reader) hasNumericDates(c *Column, lines []int) bool {
	first := c.Cells.index(func(cell string) bool { return !isMissing(cell) })
	if first < 0 {
		return false
	}
	if name := strings.ToLower(c.Name); len(c.Cells.At(first)) == len("20060102") && (r.convention.dateOrder == "ymd" ||
		slices.ContainsFunc([]string{"date", "datum", "fecha", "yyyymmdd"}, func(word string) bool { return strings.Contains(name, word) }) || name == "day") {
		return c.Cells.index(func(cell string) bool { return !isMissing(cell) && !isCompactDate(cell) }) < 0
	}
	isPadded, months := false, map[string]bool{}
	other := c.Cells.index(func(cell string) bool {
		month, ok := dottedMonth(cell)
		if ok {
			isPadded, months[month] = isPadded || month[0] == '0', true
		}
		return !ok && !isMissing(cell)
	})
	// A rate of exchange may well stay near 1.2023, so the month must move.
	isLikely := len(months) > 1 && len(lines) > 2 && !(r.convention.isGiven && r.convention.decimal == '.')
	r.dottedMonths.addIf(other < 0 && !isPadded && isLikely, lines[first], c.Cells.At(first))
	return other < 0 && (isPadded || isLikely)
}

func dottedMonth(cell string) (month string, ok bool) {
	month, year, _ := strings.Cut(cell, ".")
	if len(year) != 4 || len(month) > 2 || !isYear(year) {
		return "", false
	}
	number, err := strconv.Atoi(month)
	return month, err == nil && isDigit(month[0]) && number >= 1 && number <= 12
}

func isCompactDate(cell string) bool {
	s, ok := parseStamp(cell)
	_, exists := s.in(yearFirst)
	return ok && exists && len(cell) == len("20060102") && isYear(cell[:4])
}

// sentinels are what loggers and climate archives write for a missing value.
var sentinels = []float64{-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -32768}

// noteSentinels warns of such a number if it lies far below all the others.
func (r *Reader) noteSentinels(c *Column, lines []int) {
	lowest, next := 0.0, 0.0
	for _, v := range c.Numbers {
		if v < lowest {
			lowest, next = v, lowest
		} else if v < next && v != lowest {
			next = v
		}
	}
	if next > lowest/2 && slices.Contains(sentinels, lowest) {
		for row, v := range c.Numbers {
			r.sentinels.addIf(v == lowest, lines[row], c.Cells.At(row))
		}
	}
}

// checkLastRow warns of a total that no known word labels: the sum of the rows above it.
func (r *Reader) checkLastRow(t *Table) {
	const fewestTerms, rounding = 4, 1e-9
	last := len(t.Lines) - 1
	if last < fewestTerms || r.keptTotals.last == t.Lines[last] {
		return
	}
	for _, c := range t.Columns {
		if c.Numbers == nil || math.IsNaN(c.Numbers[last]) {
			continue
		}
		sum, terms := 0.0, 0
		for _, v := range c.Numbers[:last] {
			if math.Abs(v) > 0 {
				sum, terms = sum+v, terms+1
			}
		}
		if terms >= fewestTerms && sum != 0 && math.Abs(sum-c.Numbers[last]) <= rounding*math.Abs(sum) {
			r.keptTotals.add(t.Lines[last], c.Cells.At(last))
		}
		return // the first column with a number decides, so that a year clears its row
	}
}
