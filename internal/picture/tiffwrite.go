package picture

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// stripBytes is about the size of a strip before compression.
const stripBytes = 256 << 10

// A storedPage is a plane encoded as strips.
type storedPage struct {
	*Plane
	subfileType, stripRows int
	strips                 [][]byte
}

// writeTIFF puts all pixels in one run and the directories after them, since
// ImageJ finds the planes of its stacks by counting from the first.
func writeTIFF(w io.Writer, f *File) error {
	style := f.style
	var pages []storedPage
	compressor := zlib.NewWriter(nil)
	for _, p := range f.Planes {
		pages = append(pages, style.store(p, 0, compressor))
		if p.mask != nil {
			pages = append(pages, style.store(p.mask, isMask, compressor))
		}
	}
	header, directories, size := style.layOut(pages)
	if size > math.MaxUint32 && !style.bigTIFF {
		style.bigTIFF = true
		header, directories, _ = style.layOut(pages)
	}
	parts := [][]byte{header}
	for _, p := range pages {
		parts = append(parts, p.strips...)
	}
	for _, part := range append(parts, directories) {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func (s tiffStyle) store(p *Plane, subfileType int, compressor *zlib.Writer) storedPage {
	stride := p.interleaved()
	stored := storedPage{Plane: p, subfileType: subfileType, stripRows: p.Rows}
	if !s.uncompressed {
		stored.stripRows = min(max(stripBytes/rowBytes(p.Cols*stride, p.Type.Bits), 1), p.Rows)
	}
	patterns := make([]uint64, p.Cols*stride)
	for first := 0; first < len(p.Channels); first += stride {
		for top := 0; top < p.Rows; top += stored.stripRows {
			var strip []byte
			for row := top; row < min(top+stored.stripRows, p.Rows); row++ {
				for i := range patterns {
					channel, pixel := first+i%stride, row*p.Cols+i/stride
					patterns[i] = p.Type.pattern(p.Channels[channel][pixel] * p.opacity(channel, pixel))
				}
				strip = pack(strip, patterns, p.Type.Bits, s.bigEndian)
			}
			if !s.uncompressed {
				var compressed bytes.Buffer // which cannot fail
				compressor.Reset(&compressed)
				_, _ = compressor.Write(strip)
				_ = compressor.Close()
				strip = compressed.Bytes()
			}
			stored.strips = append(stored.strips, strip)
		}
	}
	return stored
}

// layOut returns what comes before and after the pixels, and the size of the file.
func (s tiffStyle) layOut(pages []storedPage) (header, directories []byte, size uint64) {
	header = []byte("II")
	if s.bigEndian {
		header = []byte("MM")
	}
	if s.bigTIFF {
		header = pack(header, []uint64{'+', 8, 0}, 16, s.bigEndian)
	} else {
		header = s.order().AppendUint16(header, '*')
	}
	at := uint64(2 * s.offsetSize())
	fields := make([][]field, len(pages))
	for i, p := range pages {
		var offsets, byteCounts []uint64
		for _, strip := range p.strips {
			offsets, byteCounts = append(offsets, at), append(byteCounts, uint64(len(strip)))
			at += uint64(len(strip))
		}
		fields[i] = s.describe(p, offsets, byteCounts)
	}
	directories = make([]byte, at%2) // they start at even offsets
	header = s.appendOffset(header, at+at%2)
	for i := range pages {
		directories = append(directories, s.directory(fields[i], at+uint64(len(directories)), i == len(pages)-1)...)
	}
	return header, directories, at + uint64(len(directories))
}

func (s tiffStyle) appendOffset(data []byte, offset uint64) []byte {
	return pack(data, []uint64{offset}, 8*s.offsetSize(), s.bigEndian)
}

// directory encodes fields for the given offset, with their long values after them.
func (s tiffStyle) directory(fields []field, at uint64, isLast bool) []byte {
	word := s.offsetSize()
	entries := pack(nil, []uint64{uint64(len(fields))}, 8*s.countSize(), s.bigEndian)
	valuesAt := at + uint64(len(entries)+len(fields)*(4+2*word)+word)
	var values []byte
	for _, f := range fields {
		entries = s.appendOffset(s.order().AppendUint16(s.order().AppendUint16(entries, f.tag), f.kind), f.count)
		if len(f.data) <= word {
			entries = append(append(entries, f.data...), make([]byte, word-len(f.data))...)
		} else {
			entries = s.appendOffset(entries, valuesAt+uint64(len(values)))
			values = append(append(values, f.data...), make([]byte, len(f.data)%2)...)
		}
	}
	next := valuesAt + uint64(len(values))
	if isLast {
		next = 0
	}
	return append(s.appendOffset(entries, next), values...)
}

func (s tiffStyle) field(tag, kind uint16, values ...uint64) field {
	return field{tag, kind, uint64(len(values)), pack(nil, values, 8*typeSizes[kind], s.bigEndian)}
}

func textField(tag uint16, text string) field {
	return field{tag, typeText, uint64(len(text) + 1), append([]byte(text), 0)}
}

func (s tiffStyle) describe(p storedPage, offsets, byteCounts []uint64) (fields []field) {
	add := func(tag, kind uint16, value, times int) {
		fields = append(fields, s.field(tag, kind, slices.Repeat([]uint64{uint64(value)}, times)...))
	}
	add(tagSubfileType, typeLong, p.subfileType, 1)
	add(tagWidth, typeLong, p.Cols, 1)
	add(tagLength, typeLong, p.Rows, 1)
	add(tagBitsPerSample, typeShort, p.Type.Bits, len(p.Channels))
	add(tagCompression, typeShort, map[bool]int{true: uncompressed, false: deflate}[s.uncompressed], 1)
	add(tagPhotometric, typeShort, int(p.Model), 1)
	add(tagSamplesPerPixel, typeShort, len(p.Channels), 1)
	add(tagRowsPerStrip, typeLong, p.stripRows, 1)
	add(tagPlanarConfig, typeShort, map[bool]int{false: 1, true: 2}[p.planar], 1)
	if p.Type.Kind != Unsigned {
		add(tagSampleFormat, typeShort, int(p.Type.Kind), len(p.Channels))
	}
	if extras := make([]uint64, len(p.Channels)-p.Model.Channels()); len(extras) > 0 {
		if p.Alpha > 0 {
			extras[p.Alpha-p.Model.Channels()] = uint64(cmp.Or(p.alphaKind, straightAlpha))
		}
		fields = append(fields, s.field(tagExtraSamples, typeShort, extras...))
	}
	wide := map[bool]uint16{false: typeLong, true: typeLong8}[s.bigTIFF]
	fields = append(fields, s.field(tagStripOffsets, wide, offsets...), s.field(tagStripByteCounts, wide, byteCounts...))
	if p.NoData != nil {
		fields = append(fields, textField(tagNoData, strings.ToLower(strconv.FormatFloat(*p.NoData, 'g', 17, 64))))
	}
	fields = append(fields, p.kept...)
	if !slices.ContainsFunc(fields, func(f field) bool { return f.tag == tagXResolution }) {
		fields = append(fields, s.resolution(p.density)...)
	}
	// Of fields with one tag, the first stands.
	slices.SortStableFunc(fields, func(a, b field) int { return cmp.Compare(a.tag, b.tag) })
	return slices.CompactFunc(fields, func(a, b field) bool { return a.tag == b.tag })
}

// resolution returns the fields that give a density, in pixels to the centimetre.
func (s tiffStyle) resolution(density [2]float64) []field {
	fields := []field{s.field(tagResolutionUnit, typeShort, 3)}
	for i, tag := range []uint16{tagXResolution, tagYResolution} {
		value := density[i] * centimetre
		if !(value > 1e-6 && value < math.MaxUint32) {
			return nil
		}
		denominator := math.Floor(math.MaxUint32 / max(value, 1))
		fields = append(fields, field{tag, typeRational, 1, s.field(tag, typeLong, uint64(math.Round(value*denominator)), uint64(denominator)).data})
	}
	return fields
}
