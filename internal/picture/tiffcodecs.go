package picture

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"
)

// Values of tagCompression.
const (
	uncompressed    = 1
	faxGroup3       = 3
	faxGroup4       = 4
	lzwCompression  = 5
	jpegCompression = 7
	deflate         = 8
	packBits        = 32773
	oldDeflate      = 32946
	zstandard       = 50000
)

var unsupportedCompressions = map[int]string{
	2: "CCITT run-length", 6: "old-style JPEG", 33003: "JPEG 2000", 33004: "JPEG 2000", 33005: "JPEG 2000", 34712: "JPEG 2000",
	22610: "JPEG XR", 34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL",
}

// maxZstdWindow is what the strongest setting of the compressor asks for.
const maxZstdWindow = 128 << 20

func (p *page) checkCompression() error {
	switch p.compression {
	case uncompressed:
	case faxGroup3, faxGroup4:
		if p.Type.Bits != 1 || len(p.Channels) != 1 {
			return errors.New("fax compression needs one bit to a pixel")
		}
		if p.number(tagGroup3Options, 0) != 0 {
			return errors.New("the variants of Group 3 fax compression are not supported: save it with Group 4")
		}
	case jpegCompression:
		if p.Type.Bits != 8 || p.interleaved() != 1 && p.interleaved() != 3 {
			return errors.New("JPEG compression is supported for 8-bit grey and RGB only")
		}
	case lzwCompression, deflate, oldDeflate, packBits, zstandard:
		p.predictor = p.number(tagPredictor, noPredictor)
		if p.predictor > floatPredictor || p.predictor > noPredictor && p.Type.Bits%8 != 0 {
			return fmt.Errorf("predictor %d is not supported for %v samples", p.predictor, p.Type)
		}
	default:
		return fmt.Errorf("its compression (%s) is not supported: save it with LZW, Deflate or none",
			cmp.Or(unsupportedCompressions[p.compression], fmt.Sprint("number ", p.compression)))
	}
	return nil
}

// decompress returns a block's rows. The reader is good until the next call.
func (b *blockReader) decompress(stored io.Reader, p *page, rows int) (data io.Reader, err error) {
	if p.number(tagFillOrder, 1) == 2 && p.compression != jpegCompression {
		stored = reversedBits{stored}
	}
	if b.stored == nil {
		b.stored = bufio.NewReaderSize(nil, 32<<10)
	}
	b.stored.Reset(stored)
	switch p.compression {
	case faxGroup3, faxGroup4:
		group := map[int]ccitt.SubFormat{faxGroup3: ccitt.Group3, faxGroup4: ccitt.Group4}[p.compression]
		if p.has(tagTileWidth) {
			rows = p.blockRows
		}
		return ccitt.NewReader(b.stored, ccitt.MSB, group, p.blockCols, rows, &ccitt.Options{Invert: true}), nil
	case lzwCompression:
		return lzw.NewReader(b.stored, lzw.MSB, 8), nil
	case jpegCompression:
		return p.decodeJPEG(b.stored)
	case packBits:
		return &packBitsReader{stored: b.stored}, nil
	case deflate, oldDeflate:
		if b.zlib != nil {
			return b.zlib, b.zlib.(zlib.Resetter).Reset(b.stored, nil)
		}
		b.zlib, err = zlib.NewReader(b.stored)
		return b.zlib, err
	case zstandard:
		if b.zstd != nil {
			return b.zstd, b.zstd.Reset(b.stored)
		}
		b.zstd, err = zstd.NewReader(b.stored, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		return b.zstd, err
	}
	return b.stored, nil
}

type reversedBits struct{ stored io.Reader }

func (r reversedBits) Read(data []byte) (int, error) {
	n, err := r.stored.Read(data)
	for i, b := range data[:n] {
		data[i] = bits.Reverse8(b)
	}
	return n, err
}

// A packBitsReader expands runs, each a count and then one byte to repeat or several to copy.
type packBitsReader struct {
	stored *bufio.Reader
	run    []byte
	buffer [128]byte
}

func (r *packBitsReader) Read(data []byte) (int, error) {
	for len(r.run) == 0 {
		head, err := r.stored.ReadByte()
		switch count := int(int8(head)); {
		case err != nil, count == -128: // which is padding
		case count >= 0:
			r.run = r.buffer[:count+1]
			_, err = io.ReadFull(r.stored, r.run)
		default:
			r.run = r.buffer[:1-count]
			r.run[0], err = r.stored.ReadByte()
			for i := range r.run {
				r.run[i] = r.run[0]
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(data, r.run)
	r.run = r.run[n:]
	return n, nil
}

func (p *page) decodeJPEG(stored *bufio.Reader) (io.Reader, error) {
	var start bytes.Buffer
	const marker = 2 // bytes: the tables lose their closing one, and the block its opening one
	if tables := p.fields[tagJPEGTables].data; len(tables) > 2*marker {
		start.Write(tables[:len(tables)-marker])
		_, _ = stored.Discard(marker) // the decoder will report it
	}
	var seen bytes.Buffer
	stream := io.MultiReader(&start, stored)
	header, err := jpeg.DecodeConfig(io.TeeReader(stream, &seen))
	if err != nil {
		return nil, err
	}
	const mostPadding = 16
	if header.Width < p.blockCols || header.Width > p.blockCols+mostPadding || header.Height > p.blockRows+mostPadding {
		return nil, errors.New("a JPEG block is not the size of its strip or tile")
	}
	img, err := jpeg.Decode(io.MultiReader(&seen, stream))
	if err != nil {
		return nil, err
	}
	// If the page says RGB, the components are that, whatever the decoder takes them for.
	raw, isRaw := img.(*image.YCbCr)
	isRaw = isRaw && Model(p.number(tagPhotometric, int(yCbCr))) != yCbCr
	var rows bytes.Buffer
	for i := range header.Height * p.blockCols {
		x, y := i%p.blockCols, i/p.blockCols
		c := color.RGBAModel.Convert(img.At(x, y)).(color.RGBA)
		if isRaw {
			components := raw.YCbCrAt(x, y)
			c.R, c.G, c.B = components.Y, components.Cb, components.Cr
		}
		rows.Write([]byte{c.R, c.G, c.B}[:p.interleaved()])
	}
	return &rows, nil
}
