package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// wig is UCSC's wiggle, in which HMMcopy and ichorCNA keep their counts of reads.
// It counts from 1, and does not state its scale.
type wig struct{}

func (wig) preface(first string, _ *lines) (preface, bool) {
	return preface{header: "no", tabbed: true}, isWigDeclaration(first)
}

func isWigDeclaration(line string) bool {
	return strings.HasPrefix(line, "fixedStep") || strings.HasPrefix(line, "variableStep")
}

func (wig) recognise(*input) bool { return false } // only by its preface

func (wig) read(in *input) error {
	in.call("chromosome", "start", "end", "value")
	in.oneBased = true
	return nil
}

// A wigReader rewrites wiggle as a table, line for line, so that messages have the file's line numbers.
type wigReader struct {
	in  *lines
	out bytes.Buffer

	chromosome       string
	next, step, span int // step is 0 if each line has its position
}

func newWigReader(in io.Reader) *wigReader {
	const mostBytes = 16 << 30 // as for any table
	return &wigReader{in: newLines(in, mostBytes)}
}

func (w *wigReader) Read(p []byte) (int, error) {
	for w.out.Len() == 0 {
		line, ok := w.in.next()
		if !ok {
			return 0, cmp.Or(w.in.Err(), io.EOF)
		}
		if err := w.convert(strings.Fields(line)); err != nil {
			return 0, fmt.Errorf("the wiggle line %.60q %w", line, err)
		}
		w.out.WriteByte('\n')
	}
	return w.out.Read(p)
}

func (w *wigReader) convert(fields []string) (err error) {
	switch {
	case len(fields) == 0 || fields[0] == "browser" || fields[0][0] == '#':
		return nil
	case fields[0] == "track" && w.chromosome != "":
		return errors.New("starts a second track: give each its own file")
	case fields[0] == "track":
		return nil
	case isWigDeclaration(fields[0]):
		return w.declare(fields)
	case w.step == 0:
		w.next, err = strconv.Atoi(fields[0])
		fields = fields[1:]
	}
	if err != nil || len(fields) != 1 {
		return errors.New("is not a value, or after variableStep a position and a value")
	}
	fmt.Fprintf(&w.out, "%s\t%d\t%d\t%s", w.chromosome, w.next, w.next+w.span-1, fields[0])
	w.next += w.step
	return nil
}

func (w *wigReader) declare(fields []string) error {
	settings := map[string]string{"step": "1", "span": "1"}
	for _, field := range fields[1:] {
		key, value, _ := strings.Cut(field, "=")
		settings[key] = value
	}
	whole := func(key string) int { n, _ := strconv.Atoi(settings[key]); return n }
	w.chromosome, w.next, w.step, w.span = settings["chrom"], whole("start"), whole("step"), whole("span")
	isFixed := fields[0] == "fixedStep"
	if w.chromosome == "" || w.span < 1 || isFixed && min(w.next, w.step) < 1 {
		return errors.New("needs a chrom, and a start, step and span of 1 or more")
	}
	if !isFixed {
		w.step = 0
	}
	return nil
}
