package table

import (
	"context"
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

	sum *sum // of Numbers, once it has been needed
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
	r.checkTotals(t)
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
		settled := r.settleThousands(c, chosen, column.Cells, t.Lines)
		isGuess := n.rival != nil && c.decimal == 0 && settled == chosen
		chosen = settled
		if column.Numbers = chosen.values; len(t.Lines) == 0 {
			column.Numbers = []float64{}
		}
		if isGuess {
			doubted := map[bool]*numbers{true: n.rival, false: n}[chosen == n].grouped
			r.guessedMark.add(t.Lines[doubted.first], doubted.cell)
		} else if c.decimal != 0 && chosen.mark != c.decimal && !c.isWorkbook {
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
