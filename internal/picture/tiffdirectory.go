package picture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
)

// sharedMetadata is how many more bytes of fields may be read than the file
// has: pages often point to one palette or description.
const sharedMetadata = 64 << 20

var errCutShort = errors.New("the file is cut short")

// A tiffFile reads the structure of a TIFF or BigTIFF.
type tiffFile struct {
	tiffStyle
	file      *io.SectionReader
	allowance uint64 // bytes that may still be read for directories
	isLSM     bool
}

// A field is one entry of a directory.
type field struct {
	tag, kind uint16
	count     uint64
	data      []byte // in the file's byte order; nil if not wanted
}

// A directory describes one page.
type directory struct {
	tiffStyle
	fields map[uint16]field
}

// offsetSize returns the bytes in an offset, and in a field's count.
func (s tiffStyle) offsetSize() int {
	if s.bigTIFF {
		return 8
	}
	return 4
}

// countSize returns the bytes in a directory's number of fields.
func (s tiffStyle) countSize() int {
	if s.bigTIFF {
		return 8
	}
	return 2
}

func (s tiffStyle) integer(data []byte) uint64 {
	var value [1]uint64
	unpack(value[:], data, 8*len(data), s.bigEndian)
	return value[0]
}

// openTIFF reads the header, and returns where the first directory is.
func openTIFF(file *io.SectionReader) (t *tiffFile, first uint64, err error) {
	t = &tiffFile{file: file, allowance: uint64(file.Size()) + sharedMetadata}
	magic, err := t.read(0, 4)
	if err != nil {
		return nil, 0, err
	}
	t.bigEndian = magic[0] == 'M'
	t.bigTIFF = t.integer(magic[2:]) == '+'
	offset, err := t.read(uint64(t.offsetSize()), uint64(t.offsetSize()))
	return t, t.integer(offset), err
}

func (t *tiffFile) holds(at, n uint64) bool {
	size := uint64(t.file.Size())
	return at <= size && n <= size-at
}

func (t *tiffFile) read(at, n uint64) ([]byte, error) {
	if !t.holds(at, n) {
		return nil, errCutShort
	}
	if n > t.allowance {
		return nil, errors.New("the directories claim far more data than the file has")
	}
	t.allowance -= n
	data := make([]byte, n)
	_, err := io.ReadFull(io.NewSectionReader(t.file, int64(at), int64(n)), data)
	return data, err
}

// readDirectory returns a directory and where the next is. If only some values
// cannot be read, it returns the others with the error.
func (t *tiffFile) readDirectory(at uint64) (d *directory, next uint64, err error) {
	head, err := t.read(at, uint64(t.countSize()))
	if err != nil {
		return nil, 0, err
	}
	count, word := t.integer(head), t.offsetSize()
	if count > math.MaxUint16 {
		return nil, 0, fmt.Errorf("the directory claims %d fields", count)
	}
	entrySize := 4 + 2*word
	entries, err := t.read(at+uint64(len(head)), count*uint64(entrySize)+uint64(word))
	if err != nil {
		return nil, 0, err
	}
	d = &directory{t.tiffStyle, map[uint16]field{}}
	for ; len(entries) > word; entries = entries[entrySize:] {
		f := field{tag: t.order().Uint16(entries), kind: t.order().Uint16(entries[2:]), count: t.integer(entries[4:][:word])}
		if _, repeated := d.fields[f.tag]; repeated || typeSizes[f.kind] == 0 {
			continue
		}
		if isWanted(f.tag) {
			err = cmp.Or(err, t.load(&f, entries[4+word:][:word]))
		}
		d.fields[f.tag] = f
	}
	t.isLSM = t.isLSM || d.has(tagZeissLSM)
	if bits := d.fields[tagBitsPerSample]; t.isLSM && bits.kind == typeShort && bits.count == 2 && d.at(tagBitsPerSample, 0) != d.at(tagBitsPerSample, 1) {
		var failure error
		bits.data, failure = t.read(t.integer(bits.data), 4) // Zeiss stores an offset even where the values would fit
		d.fields[tagBitsPerSample], err = bits, cmp.Or(err, failure)
	}
	return d, t.integer(entries), err
}

// load reads a field's values, given the end of its entry.
func (t *tiffFile) load(f *field, valueOrOffset []byte) (err error) {
	size := min(f.count, math.MaxInt64/8) * uint64(typeSizes[f.kind])
	if size <= uint64(len(valueOrOffset)) {
		f.data = valueOrOffset[:size]
	} else if f.data, err = t.read(t.integer(valueOrOffset), size); err != nil {
		return fmt.Errorf("tag %d: %w", f.tag, err)
	}
	return nil
}

func (d *directory) has(tag uint16) bool {
	_, ok := d.fields[tag]
	return ok
}

// count returns the number of values that were read of a field.
func (d *directory) count(tag uint16) int {
	f := d.fields[tag]
	return len(f.data) / max(typeSizes[f.kind], 1)
}

// at returns value i of a field of integers.
func (d *directory) at(tag uint16, i int) uint64 {
	f := d.fields[tag]
	size := typeSizes[f.kind]
	return d.integer(f.data[i*size:][:size])
}

// number returns a field's first value, capped so that an int holds it.
func (d *directory) number(tag uint16, ifAbsent int) int {
	if d.count(tag) == 0 {
		return ifAbsent
	}
	return int(min(d.at(tag, 0), math.MaxInt32))
}

func (d *directory) text(tag uint16) string {
	text, _, _ := bytes.Cut(d.fields[tag].data, []byte{0})
	return string(text)
}

// density returns the pixels to the metre, or zeros.
func (d *directory) density() (density [2]float64) {
	unit := map[int]float64{2: inch, 3: centimetre}[d.number(tagResolutionUnit, 2)]
	for i, tag := range []uint16{tagXResolution, tagYResolution} {
		f := d.fields[tag]
		if unit == 0 || f.kind != typeRational || len(f.data) < 8 || d.integer(f.data[4:8]) == 0 {
			return [2]float64{}
		}
		density[i] = float64(d.integer(f.data[:4])) / float64(d.integer(f.data[4:8])) / unit
	}
	return density
}
