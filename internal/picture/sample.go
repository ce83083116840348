package picture

import (
	"fmt"
	"math"
)

// A Kind is a kind of number. The values are those of TIFF's SampleFormat.
type Kind int

// The kinds.
const (
	Unsigned Kind = 1
	Signed   Kind = 2
	Float    Kind = 3
)

// A SampleType is how one number is stored.
type SampleType struct {
	Kind Kind
	Bits int
}

func (t SampleType) String() string {
	return fmt.Sprintf("%d-bit%s", t.Bits, map[Kind]string{Signed: " signed", Float: " float"}[t.Kind])
}

func (t SampleType) isValid() bool {
	if t.Kind == Float {
		return t.Bits == 16 || t.Bits == 32 || t.Bits == 64
	}
	return (t.Kind == Unsigned || t.Kind == Signed) && (t.Bits >= 1 && t.Bits <= 32 || t.Bits == 64)
}

// HasWhite reports whether the type's largest value is customarily shown as white.
func (t SampleType) HasWhite() bool { return t.Kind == Unsigned && t.Bits <= 16 }

// Full returns the largest integer of the type, or 1 for floats.
func (t SampleType) Full() float64 {
	switch t.Kind {
	case Float:
		return 1
	case Signed:
		return float64(uint64(1)<<(t.Bits-1) - 1)
	}
	return float64(uint64(1)<<t.Bits - 1)
}

// Nearest returns the value of the type that is nearest to v.
func (t SampleType) Nearest(v float64) float64 { return t.value(t.pattern(v)) }

// largestExact is the size up to which a float64 holds every integer.
const largestExact = 1 << 53

// value reads a sample from its bits.
func (t SampleType) value(pattern uint64) float64 {
	switch {
	case t.Kind == Unsigned:
		return float64(pattern)
	case t.Kind == Signed:
		return float64(int64(pattern<<(64-t.Bits)) >> (64 - t.Bits))
	case t.Bits == 16:
		return fromHalf(uint16(pattern))
	case t.Bits == 32:
		return float64(math.Float32frombits(uint32(pattern)))
	}
	return math.Float64frombits(pattern)
}

// pattern returns the bits of the sample nearest to v.
func (t SampleType) pattern(v float64) uint64 {
	if t.Kind != Float {
		low, high := 0.0, min(t.Full(), largestExact)
		if t.Kind == Signed {
			low = -high - 1
		}
		return uint64(int64(math.Round(min(max(v, low), high)))) & (1<<t.Bits - 1)
	}
	switch t.Bits {
	case 16:
		return uint64(toHalf(v))
	case 32:
		return uint64(math.Float32bits(float32(v)))
	}
	return math.Float64bits(v)
}

// A half-precision float has a sign, 5 bits of exponent and 10 of fraction.
const halfSign, halfInfinity, halfNaN = 0x8000, 0x7C00, 0x7E00

func fromHalf(h uint16) float64 {
	size, exponent := float64(h&0x3FF), int(h>>10&31)
	switch {
	case h&^halfSign > halfInfinity:
		return math.NaN()
	case exponent == 31:
		size = math.Inf(1)
	case exponent > 0:
		size += 1024
	}
	return math.Copysign(math.Ldexp(size, max(exponent, 1)-25), float64(int16(h)))
}

func toHalf(v float64) (h uint16) {
	if math.IsNaN(v) {
		return halfNaN
	}
	if math.Signbit(v) {
		h = halfSign
	}
	size := min(math.Abs(v), 1<<16) // which is stored as infinity
	_, exponent := math.Frexp(max(size, 0x1p-14))
	return h | uint16((exponent+13)<<10+int(math.RoundToEven(math.Ldexp(size, 11-exponent))))
}

// unpack fills patterns from a row of samples. Those that are not whole bytes
// run from the highest bit down, in either byte order.
func unpack(patterns []uint64, row []byte, bits int, bigEndian bool) {
	if size := bits / 8; bits%8 == 0 {
		for i := range patterns {
			var pattern uint64
			for k, b := range row[i*size:][:size] {
				pattern |= uint64(b) << byteShift(k, size, bigEndian)
			}
			patterns[i] = pattern
		}
		return
	}
	var window uint64
	held := 0
	for i := range patterns {
		for ; held < bits; held += 8 {
			window, row = window<<8|uint64(row[0]), row[1:]
		}
		held -= bits
		patterns[i] = window >> held & (1<<bits - 1)
	}
}

// pack appends a row of samples, as unpack reads it.
func pack(row []byte, patterns []uint64, bits int, bigEndian bool) []byte {
	if size := bits / 8; bits%8 == 0 {
		for _, pattern := range patterns {
			for k := range size {
				row = append(row, byte(pattern>>byteShift(k, size, bigEndian)))
			}
		}
		return row
	}
	var window uint64
	held := 0
	for _, pattern := range patterns {
		for window, held = window<<bits|pattern, held+bits; held >= 8; held -= 8 {
			row = append(row, byte(window>>(held-8)))
		}
	}
	if held > 0 {
		row = append(row, byte(window<<(8-held)))
	}
	return row
}

func byteShift(k, size int, bigEndian bool) int {
	if bigEndian {
		return 8 * (size - 1 - k)
	}
	return 8 * k
}

func rowBytes(samples, bits int) int { return (samples*bits + 7) / 8 }
