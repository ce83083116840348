package picture

import (
	"bufio"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// Values of tagPredictor.
const noPredictor, integerPredictor, floatPredictor = 1, 2, 3

// A blockReader decodes strips and tiles, a row at a time. It keeps its
// decompressors, as a strip may be a single row.
type blockReader struct {
	stored *bufio.Reader
	zlib   io.ReadCloser
	zstd   *zstd.Decoder
}

func (b *blockReader) close() {
	if b.zstd != nil {
		b.zstd.Close()
	}
}

// A block is the part of a plane that one strip or tile covers.
type block struct{ channel, top, left, rows, cols int }

func (b *blockReader) readPage(t *tiffFile, p *page) error {
	perChannel := p.across() * p.down()
	stored := make([]*io.SectionReader, perChannel*len(p.Channels)/p.interleaved())
	for i := range stored {
		at, size := p.at(p.offsets, i), uint64(math.MaxInt64)
		if p.has(p.byteCounts) {
			size = p.at(p.byteCounts, i)
		}
		switch {
		case at == 0 && size == 0: // GDAL stores no block that is empty
			continue
		case !t.holds(at, 1) || !t.holds(at+p.shift, 1):
			return errCutShort
		case size == 0:
			size = math.MaxInt64
		}
		// A count may run past the end: Zeiss gives the size before compression.
		at += p.shift
		stored[i] = io.NewSectionReader(t.file, int64(at), int64(min(size, uint64(t.file.Size())-at)))
	}
	if p.compression == uncompressed && !slices.Contains(stored, nil) && !t.holds(0, p.storedBytes()) {
		return errCutShort
	}
	p.allocate()
	rows := rowDecoder{page: p, row: make([]byte, rowBytes(p.blockCols*p.interleaved(), p.Type.Bits)), patterns: make([]uint64, p.blockCols*p.interleaved())}
	for i, data := range stored {
		top, left := i%perChannel/p.across()*p.blockRows, i%p.across()*p.blockCols
		area := block{i / perChannel, top, left, min(p.blockRows, p.Rows-top), min(p.blockCols, p.Cols-left)}
		if data == nil {
			p.fillEmpty(area)
		} else if err := b.readBlock(data, &rows, area); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("strip or tile %d is cut short", i+1)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (p *page) fillEmpty(area block) {
	value := 0.0
	if p.NoData != nil {
		value = *p.NoData
	}
	for _, channel := range p.Channels[area.channel:][:p.interleaved()] {
		for i := range area.rows * area.cols {
			channel[(area.top+i/area.cols)*p.Cols+area.left+i%area.cols] = value
		}
	}
}

func (b *blockReader) readBlock(stored *io.SectionReader, d *rowDecoder, area block) error {
	data, err := b.decompress(stored, d.page, area.rows)
	if err != nil {
		return err
	}
	for row := range area.rows {
		if _, err := io.ReadFull(data, d.row); err != nil {
			return err
		}
		d.decode()
		for c, channel := range d.Channels[area.channel:][:d.interleaved()] {
			line, stride := channel[(area.top+row)*d.Cols+area.left:][:area.cols], d.interleaved()
			for col := range line {
				line[col] = d.Type.value(d.patterns[col*stride+c])
				if d.Type.Bits == 64 && d.Type.Kind != Float && math.Abs(line[col]) >= largestExact {
					return errors.New("it has integers of 2^53 or more, which would be rounded")
				}
			}
		}
	}
	// The checksum is tested only by reading on.
	if _, err := data.Read(d.row[:1]); errors.Is(err, zlib.ErrChecksum) {
		return err
	}
	return nil
}

// A rowDecoder turns a row's bytes into the bit patterns of its samples.
type rowDecoder struct {
	*page
	row      []byte
	patterns []uint64
}

func (d *rowDecoder) decode() {
	stride := d.interleaved()
	if d.predictor == floatPredictor {
		// The row has the highest byte of every sample, then the next, all as differences.
		for i := stride; i < len(d.row); i++ {
			d.row[i] += d.row[i-stride]
		}
		for i := range d.patterns {
			d.patterns[i] = 0
			for at := i; at < len(d.row); at += len(d.patterns) {
				d.patterns[i] = d.patterns[i]<<8 | uint64(d.row[at])
			}
		}
		return
	}
	unpack(d.patterns, d.row, d.Type.Bits, d.bigEndian)
	if d.predictor == integerPredictor {
		for i := stride; i < len(d.patterns); i++ {
			d.patterns[i] = (d.patterns[i] + d.patterns[i-stride]) & (1<<d.Type.Bits - 1)
		}
	}
}
