package pathfile

import (
	"bufio"
	"errors"
	"fmt"
	"math"
)

// An Encoder writes a path's fields. Every scalar takes eight bytes; a slice is
// its length followed by its elements. Write reports any failure.
type Encoder struct {
	w       *bufio.Writer // nil while measuring
	size    int64
	version uint16
}

// Require marks the file as being of a later version than [Version].
func (e *Encoder) Require(version uint16) { e.version = max(e.version, version) }

// put writes the low size bytes of bits.
func (e *Encoder) put(bits uint64, size int) {
	e.size += int64(size)
	if e.w == nil {
		return
	}
	// A bufio.Writer keeps its first error for the last Flush.
	if e.w.Available() < 8 {
		_ = e.w.Flush()
	}
	_, _ = e.w.Write(order.AppendUint64(e.w.AvailableBuffer(), bits)[:size])
}

// Int writes an integer.
func (e *Encoder) Int(v int) { e.put(uint64(v), 8) }

// Float writes a number, bit for bit.
func (e *Encoder) Float(v float64) { e.put(math.Float64bits(v), 8) }

// Bool writes the integer 1 or 0.
func (e *Encoder) Bool(v bool) {
	if v {
		e.Int(1)
	} else {
		e.Int(0)
	}
}

// Ints writes a slice of integers.
func (e *Encoder) Ints(values []int) { putSlice(e, values, e.Int) }

// Floats writes a slice of numbers.
func (e *Encoder) Floats(values []float64) { putSlice(e, values, e.Float) }

// Int32s writes a slice of integers in four bytes each.
func (e *Encoder) Int32s(values []int32) {
	putSlice(e, values, func(v int32) { e.put(uint64(v), 4) })
}

func putSlice[T any](e *Encoder, values []T, put func(T)) {
	e.Int(len(values))
	for _, v := range values {
		put(v)
	}
}

// A Decoder reads fields in the order in which an Encoder wrote them. After a
// failure it returns zero values, and Read reports that failure. An empty slice
// is read as nil.
type Decoder struct {
	rest    []byte
	err     error
	version uint16
}

// Version returns that of the file's format.
func (d *Decoder) Version() uint16 { return d.version }

func (d *Decoder) fail(err error) {
	if d.err == nil {
		d.rest, d.err = nil, err
	}
}

// take consumes size bytes, at most eight.
func (d *Decoder) take(size int) []byte {
	if len(d.rest) < size {
		d.fail(errors.New("a field is missing"))
		return make([]byte, size)
	}
	field := d.rest[:size]
	d.rest = d.rest[size:]
	return field
}

// finish returns the first thing that went wrong, given the solver's verdict.
func (d *Decoder) finish(verdict error) error {
	switch {
	case d.err != nil:
		return d.err
	case verdict == nil && len(d.rest) > 0:
		return fmt.Errorf("%d bytes follow the last field", len(d.rest))
	}
	return verdict
}

// Int reads an integer.
func (d *Decoder) Int() int {
	v := int64(order.Uint64(d.take(8)))
	if int64(int(v)) != v {
		d.fail(fmt.Errorf("%d is too large for this machine", v))
		return 0
	}
	return int(v)
}

// Float reads a number.
func (d *Decoder) Float() float64 { return math.Float64frombits(order.Uint64(d.take(8))) }

// Bool reads a truth value.
func (d *Decoder) Bool() bool {
	v := d.Int()
	if v != 0 && v != 1 {
		d.fail(fmt.Errorf("a flag is %d", v))
	}
	return v == 1
}

// Count reads the number of records that follow, each of at least size bytes.
// It fails if the file cannot hold them, so the count is safe to allocate.
func (d *Decoder) Count(size int) int {
	n := d.Int()
	if n < 0 || n > len(d.rest)/size {
		d.fail(fmt.Errorf("a list of %d items does not fit in %d bytes", n, len(d.rest)))
		return 0
	}
	return n
}

// Ints reads a slice of integers.
func (d *Decoder) Ints() []int { return takeSlice(d.Count(8), d.Int) }

// Floats reads a slice of numbers.
func (d *Decoder) Floats() []float64 { return takeSlice(d.Count(8), d.Float) }

// Int32s reads a slice of four-byte integers.
func (d *Decoder) Int32s() []int32 {
	return takeSlice(d.Count(4), func() int32 { return int32(order.Uint32(d.take(4))) })
}

func takeSlice[T any](n int, take func() T) []T {
	if n == 0 {
		return nil
	}
	values := make([]T, n)
	for i := range values {
		values[i] = take()
	}
	return values
}
