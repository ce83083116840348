package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// Detection looks at sampleRows rows, or at sampleCells cells if the table is wide.
const (
	sampleRows  = 200
	sampleCells = 20_000
	fewestRows  = 12
)

// A sample is the top of a file, split by one delimiter.
type sample struct {
	delimiter  byte
	rows       []record
	start, end int // of the body, within rows
	isWorkbook bool
	comments   []record // each a single cell
	err        error    // what cut the sample short, at errLine
	errLine    int
}

// peekHead returns enough whole lines of l for detection, and leaves them unread.
func peekHead(l *lines) lines {
	for size := 64 << 10; ; size *= 4 {
		l.fill(size)
		head := linesOf(l.rest)
		head.number = l.number
		if end := bytes.LastIndexByte(l.rest, '\n'); end >= 0 && !errors.Is(l.err, io.EOF) {
			head.rest = l.rest[:end+1]
		}
		if l.err != nil || size >= maxHeadBytes || hasRows(head, fewestRows) {
			return head
		}
	}
}

func hasRows(head lines, want int) bool {
	for want > 0 {
		line, err := head.next()
		if err != nil {
			return false
		}
		if len(bytes.TrimSpace(line)) > 0 && !isComment(line) {
			want--
		}
	}
	return true
}

func takeSample(head lines, delimiter byte) sample {
	out := sample{delimiter: delimiter}
	s := scanner{lines: head, delimiter: delimiter}
	cells, afterBlank := 0, false
	for len(out.rows) < sampleRows && (cells < sampleCells || len(out.rows) < fewestRows) {
		if err := s.scan(); err != nil {
			if !errors.Is(err, io.EOF) {
				out.err, out.errLine = err, s.line
			}
			break
		}
		switch {
		case s.filled() == 0 && !s.isQuotedEmpty():
			afterBlank = true
		case s.comment:
			if len(out.comments) > sampleRows { // keep the first ones and the last
				out.comments = out.comments[:sampleRows]
			}
			out.comments = append(out.comments, s.record(false))
		default:
			out.rows = append(out.rows, s.record(afterBlank))
			cells, afterBlank = cells+len(s.cells), false
		}
	}
	out.end = out.aboveNotes()
	out.start = out.bodyStart()
	return out
}

// aboveNotes returns how many rows are left without those at the end that have
// no value, if rows with values stand above them. Long notes would outweigh a short table.
func (s sample) aboveNotes() int {
	hasValue := func(r record) bool {
		return slices.ContainsFunc(r.readings[1:], reading.isNumber) && !isCredit(r.cells[0])
	}
	for end := 2; end < len(s.rows); end++ {
		last, next := s.rows[end-1], s.rows[end]
		if !hasValue(last) || !hasValue(s.rows[end-2]) || len(last.cells) != len(s.rows[end-2].cells) || next.readings[0] != text || IsDate(next.cells[0]) {
			continue
		}
		if (next.afterBlank || next.filled() == 1 || isNote(next.cells[0])) && !slices.ContainsFunc(s.rows[end:], hasValue) {
			return end
		}
	}
	return len(s.rows)
}

// padRows makes the rows equally long. Those of a worksheet end at their last value.
func (s sample) padRows() {
	widest := len(slices.MaxFunc(s.rows, func(a, b record) int { return len(a.cells) - len(b.cells) }).cells)
	for i := range s.rows {
		for row := &s.rows[i]; len(row.cells) < widest; {
			row.cells, row.readings = append(row.cells, ""), append(row.readings, missing)
		}
	}
}

// isQuotedEmpty recognises "", the missing value of a one-column table.
func (s *scanner) isQuotedEmpty() bool { return s.quoted > 0 && len(s.cells) == 1 }

func (s *scanner) record(afterBlank bool) record {
	r := record{line: s.line, afterBlank: afterBlank, quoted: s.quoted > 0, allQuoted: s.quoted == len(s.cells), cells: make([]string, len(s.cells)), readings: make([]reading, len(s.cells))}
	row := string(s.row)
	for i, c := range s.cells {
		r.cells[i], r.readings[i] = row[c.start:c.end], classify(row[c.start:c.end])
	}
	return r
}

// body is the later half of the rows, where titles and header have ended. Under
// a long preamble it is only the last rows, if they all have values.
func (s sample) body() []record { return s.rows[s.start:s.end] }

func (s sample) bodyStart() int {
	start := s.end
	for start > s.end/2 && slices.ContainsFunc(s.rows[start-1].readings, reading.isNumber) && len(s.rows[start-1].cells) == len(s.rows[s.end-1].cells) {
		start--
	}
	if s.end-start < 3 || len(s.rows[start].cells) == 1 {
		return s.end / 2
	}
	return start
}

// usual returns the most common measure of the body's rows, the larger on a tie.
func (s sample) usual(measure func(record) int) int {
	counts, best := map[int]int{}, 0
	for _, row := range s.body() {
		m := measure(row)
		if counts[m]++; counts[m] > counts[best] || counts[m] == counts[best] && m > best {
			best = m
		}
	}
	return best
}

func (s sample) width() int { return s.usual(func(r record) int { return len(r.cells) }) }

// count returns how many cells of the body have one of the readings.
func (s sample) count(readings ...reading) int {
	n := 0
	for _, row := range s.body() {
		n += countFunc(row.readings, func(r reading) bool { return slices.Contains(readings, r) })
	}
	return n
}

// hasTextWith reports whether a cell of the body is text that contains c.
func (s sample) hasTextWith(c byte) bool {
	for _, row := range s.body() {
		for i, cell := range row.cells {
			if row.readings[i] == text && strings.IndexByte(cell, c) >= 0 || strings.HasSuffix(cell, string(c)) {
				return true
			}
		}
	}
	return false
}

func countFunc[T any](items []T, match func(T) bool) int {
	n := 0
	for _, item := range items {
		if match(item) {
			n++
		}
	}
	return n
}
