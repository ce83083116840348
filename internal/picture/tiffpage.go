package picture

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A page is a plane with what is needed to read its pixels. They are stored in
// blocks: strips or tiles.
type page struct {
	*Plane
	*directory
	ordinal                int // in the file, from 1
	compression, predictor int
	blockRows, blockCols   int
	offsets, byteCounts    uint16 // the tags that hold them
	shift                  uint64 // added to offsets, for a plane that has no directory of its own
}

// Values of tagExtraSamples.
const premultipliedAlpha, straightAlpha = 1, 2

func newPage(d *directory, ordinal int) (*page, error) {
	p := &page{
		Plane: &Plane{
			Rows: d.number(tagLength, 0), Cols: d.number(tagWidth, 0),
			planar: d.number(tagPlanarConfig, 1) == 2, orientation: d.number(tagOrientation, 0), density: d.density(),
		},
		directory: d, ordinal: ordinal, compression: max(d.number(tagCompression, 0), uncompressed),
	}
	for _, step := range []func() error{p.readSampleType, p.readModel, p.readNoData, p.readBlocks, p.checkCompression} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, tag := range keptTags {
		if d.count(tag) > 0 {
			p.kept = append(p.kept, d.fields[tag])
		}
	}
	return p, nil
}

func (p *page) readSampleType() error {
	const undefined, complexInteger, complexFloat = 4, 5, 6
	samples := p.number(tagSamplesPerPixel, 1)
	if samples < 1 || samples > math.MaxUint16 {
		return fmt.Errorf("it has %d samples to a pixel", samples)
	}
	for _, tag := range []uint16{tagBitsPerSample, tagSampleFormat} {
		for i := range min(p.count(tag), samples) {
			if p.at(tag, i) != p.at(tag, 0) {
				return errors.New("its channels differ in their type of sample, which is not supported")
			}
		}
	}
	p.Type = SampleType{Kind(p.number(tagSampleFormat, 1)), p.number(tagBitsPerSample, 1)}
	switch p.Type.Kind {
	case undefined:
		p.Type.Kind = Unsigned
	case complexInteger, complexFloat:
		return errors.New("its samples are complex numbers: save their parts or their size as an image")
	}
	if !p.Type.isValid() {
		return fmt.Errorf("samples of %d bits in format %d are not supported", p.Type.Bits, p.Type.Kind)
	}
	p.Channels = make([][]float64, samples)
	return nil
}

func (p *page) readModel() error {
	usual := Grey
	if len(p.Channels) == 3 {
		usual = RGB
	}
	switch p.Model = Model(p.number(tagPhotometric, int(usual))); {
	case p.Model == yCbCr && p.compression == jpegCompression && !p.planar:
		p.Model = RGB // as the decoder returns it
	case p.Model >= yCbCr:
		return fmt.Errorf("its colours are neither grey, RGB nor CMYK (photometric interpretation %d): save it as one of those", p.Model)
	case p.Model == maskModel && p.number(tagSubfileType, 0)&isMask == 0:
		p.Model = Grey
	case p.Model == LookupTable:
		if err := p.readPalette(); err != nil {
			return err
		}
	}
	if len(p.Channels) < p.Model.Channels() { // some microscopes call two channels RGB
		p.Model = Grey
	}
	extras := min(p.count(tagExtraSamples), len(p.Channels)-p.Model.Channels())
	for i := range extras {
		if kind := p.at(tagExtraSamples, i); kind == premultipliedAlpha || kind == straightAlpha {
			p.Alpha, p.alphaKind = len(p.Channels)-extras+i, int(kind)
			break
		}
	}
	return nil
}

func (p *page) readNoData() error {
	text := strings.TrimSpace(p.text(tagNoData))
	if text == "" {
		return nil
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if strings.Contains(strings.ToLower(text), "nan") { // C prints it in several ways
		value = math.NaN()
	} else if err != nil {
		return fmt.Errorf("its value for no data, %.40q, is not a number", text)
	}
	// The largest float32 is often written with too few digits, or a little too large.
	if p.Type == (SampleType{Float, 32}) && math.Abs(math.Abs(value)/math.MaxFloat32-1) < 1e-5 {
		value = math.Copysign(math.MaxFloat32, value)
	}
	p.SetNoData(value) // one that no sample can have marks nothing
	return nil
}

func (p *page) readBlocks() error {
	if p.number(tagImageDepth, 1) > 1 {
		return errors.New("a volume within one page is not supported: save a page for each slice")
	}
	p.blockCols, p.blockRows = p.Cols, p.Rows
	if rows := p.number(tagRowsPerStrip, 0); rows > 0 {
		p.blockRows = min(rows, p.Rows)
	}
	if p.has(tagTileWidth) {
		p.blockCols, p.blockRows = p.number(tagTileWidth, 0), p.number(tagTileLength, 0)
	}
	p.offsets, p.byteCounts = tagStripOffsets, tagStripByteCounts
	if p.has(tagTileOffsets) {
		p.offsets, p.byteCounts = tagTileOffsets, tagTileByteCounts
	}
	if p.blockCols < 1 || p.blockRows < 1 {
		return errors.New("its tiles have no size")
	}
	blocks := float64(p.across()) * float64(p.down()) * float64(len(p.Channels)/p.interleaved())
	if float64(p.count(p.offsets)) < blocks || p.has(p.byteCounts) && float64(p.count(p.byteCounts)) < blocks {
		return fmt.Errorf("it needs %.0f strips or tiles, and lists fewer", blocks)
	}
	return nil
}

func (p *page) across() int { return (p.Cols-1)/p.blockCols + 1 }

func (p *page) down() int { return (p.Rows-1)/p.blockRows + 1 }

// interleaved returns the number of channels in a block.
func (p *Plane) interleaved() int {
	if p.planar {
		return 1
	}
	return len(p.Channels)
}

// storedBytes returns the size of the plane without compression.
func (p *Plane) storedBytes() uint64 {
	return uint64(rowBytes(p.Cols*p.interleaved(), p.Type.Bits)) * uint64(p.Rows) * uint64(len(p.Channels)/p.interleaved())
}

// opacity returns what a stored sample has been multiplied by.
func (p *Plane) opacity(channel, pixel int) float64 {
	if p.premultiplied && channel < p.Model.Channels() && p.Channels[p.Alpha][pixel] > 0 {
		return p.Channels[p.Alpha][pixel] / p.Type.Full()
	}
	return 1
}

// divideByAlpha undoes premultiplication. A colour above its alpha shows that there was none, whatever the file says.
func (p *Plane) divideByAlpha() {
	if p.alphaKind != premultipliedAlpha {
		return
	}
	colours := p.Channels[:p.Model.Channels()]
	for _, channel := range colours {
		for pixel, v := range channel {
			if p.Type.Kind != Float && v > p.Channels[p.Alpha][pixel] {
				return
			}
		}
	}
	p.premultiplied = true
	for c, channel := range colours {
		for pixel := range channel {
			channel[pixel] /= p.opacity(c, pixel)
		}
	}
}
