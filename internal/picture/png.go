package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
)

// Places in a PNG file: of the IHDR chunk's name, bit depth, colour type and checksum, and of its end.
const pngHeader, pngDepth, pngColourType, pngChecksum, pngHeaderEnd = 12, 24, 25, 29, 33

const pngGreyWithAlpha = 4 // a colour type

// readImage reads a format that the standard library decodes.
func readImage(s source, name string, config func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error)) (*Plane, error) {
	header, err := config(s.fromStart())
	if err != nil {
		return nil, fmt.Errorf("cannot read the %s header: %w", name, err)
	}
	if err := s.checkSize(float64(header.Width), float64(header.Height), 1); err != nil {
		return nil, err
	}
	img, err := decode(s.fromStart())
	if err != nil {
		return nil, fmt.Errorf("cannot decode the %s image: %w", name, err)
	}
	return FromImage(img), nil
}

func readPNG(s source) (*File, error) {
	p, err := readImage(s, "PNG", png.DecodeConfig, png.Decode)
	if err != nil {
		return nil, err
	}
	var chunk [17]byte // length, name, and as much as pHYs holds
	if _, err := s.ReadAt(chunk[:1], pngColourType); err == nil && chunk[0] == pngGreyWithAlpha {
		p.Model, p.Channels, p.Alpha = Grey, [][]float64{p.Channels[0], p.Channels[3]}, 1
	}
	f := Stack(p)
	for at := int64(pngHeaderEnd); ; at += 12 + int64(binary.BigEndian.Uint32(chunk[:])) {
		if _, err := s.ReadAt(chunk[:], at); err != nil {
			return f, nil
		}
		const inMetres = 1
		switch name := string(chunk[4:8]); {
		case name == "IDAT":
			return f, nil
		case name == "acTL":
			f.notef("only the first frame of an animated PNG is read")
		case name == "pHYs" && chunk[16] == inMetres:
			p.density = [2]float64{float64(binary.BigEndian.Uint32(chunk[8:])), float64(binary.BigEndian.Uint32(chunk[12:]))}
		}
	}
}

// withAlpha keeps the encoder from dropping an alpha channel that is all opaque.
type withAlpha struct{ image.Image }

func (withAlpha) Opaque() bool { return false }

func writePNG(w io.Writer, f *File) error {
	p := f.Planes[0].upright()
	file, err := encodePNG(p)
	if err != nil {
		return err
	}
	var chunk []byte
	if density, ok := p.wholeDensity(1, math.MaxInt32); ok {
		chunk = append(pack([]byte("\x00\x00\x00\x09pHYs"), density, 32, true), 1)
		chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	}
	_, err = w.Write(slices.Insert(file, pngHeaderEnd, chunk...))
	return err
}

func encodePNG(p *Plane) ([]byte, error) {
	img, depth := p.Image(0, p.Type.Full()), 0
	if p.Alpha == 1 {
		// The encoder has no grey with alpha, but filters any pixels of that size alike.
		switch colour := img.(type) {
		case *image.NRGBA:
			img, depth = &image.Gray16{Pix: redAndAlpha(colour.Pix, 1), Stride: colour.Stride / 2, Rect: colour.Rect}, 8
		case *image.NRGBA64:
			img, depth = &image.NRGBA{Pix: redAndAlpha(colour.Pix, 2), Stride: colour.Stride / 2, Rect: colour.Rect}, 16
		}
	}
	if p.Alpha > 0 {
		img = withAlpha{img}
	}
	var buffer bytes.Buffer
	if err := png.Encode(&buffer, img); err != nil {
		return nil, err
	}
	file := buffer.Bytes()
	if depth > 0 {
		file[pngDepth], file[pngColourType] = byte(depth), pngGreyWithAlpha
		binary.BigEndian.PutUint32(file[pngChecksum:], crc32.ChecksumIEEE(file[pngHeader:pngChecksum]))
	}
	return file, nil
}

func redAndAlpha(pix []byte, sampleSize int) (pairs []byte) {
	for pixel := range slices.Chunk(pix, 4*sampleSize) {
		pairs = append(append(pairs, pixel[:sampleSize]...), pixel[3*sampleSize:]...)
	}
	return pairs
}

// wholeDensity returns the pixels across and down to a unit of so many metres,
// if they are known and a field of the given size can hold them.
func (p *Plane) wholeDensity(unit, largest float64) (density []uint64, ok bool) {
	across, down := math.Round(p.density[0]*unit), math.Round(p.density[1]*unit)
	return []uint64{uint64(across), uint64(down)}, min(across, down) >= 1 && max(across, down) <= largest
}
