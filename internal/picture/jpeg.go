package picture

import (
	"bytes"
	"encoding/binary"
	"image/jpeg"
	"io"
	"math"
	"slices"
)

const (
	jpegQuality = 95

	inch, centimetre = 0.0254, 0.01 // in metres
)

// readJPEG turns the picture upright: a camera stores a portrait lying down,
// with an Exif tag that the output will not carry.
func readJPEG(s source) (*File, error) {
	p, err := readImage(s, "JPEG", jpeg.DecodeConfig, jpeg.Decode)
	if err != nil {
		return nil, err
	}
	const jfifMarker, exifMarker, startOfScan = 0xE0, 0xE1, 0xDA
	var head [16]byte
	for at := int64(2); ; {
		if _, err := s.ReadAt(head[:], at); err != nil || head[0] != 0xFF || head[1] == startOfScan {
			return Stack(p.upright()), nil
		}
		length := int64(binary.BigEndian.Uint16(head[2:]))
		switch {
		case head[1] == jfifMarker && string(head[4:9]) == "JFIF\x00" && (head[11] == 1 || head[11] == 2):
			unit := []float64{1: inch, 2: centimetre}[head[11]]
			p.density = [2]float64{float64(binary.BigEndian.Uint16(head[12:])) / unit, float64(binary.BigEndian.Uint16(head[14:])) / unit}
		case head[1] == exifMarker && string(head[4:10]) == "Exif\x00\x00" && length > 8 && p.orientation == 0:
			p.readExif(io.NewSectionReader(s, at+10, length-8))
		}
		at += 2 + length
	}
}

// readExif passes over tags that are damaged.
func (p *Plane) readExif(exif *io.SectionReader) {
	t, first, err := openTIFF(exif)
	if err != nil {
		return
	}
	if d, _, _ := t.readDirectory(first); d != nil {
		p.orientation = d.number(tagOrientation, 0)
		if density := d.density(); density[0] > 0 {
			p.density = density
		}
	}
}

func writeJPEG(w io.Writer, f *File) error {
	p := f.Planes[0].upright()
	var file bytes.Buffer
	if err := jpeg.Encode(&file, p.Image(0, p.Type.Full()), &jpeg.Options{Quality: jpegQuality}); err != nil {
		return err
	}
	var jfif []byte
	if density, ok := p.wholeDensity(inch, math.MaxUint16); ok {
		jfif = append(pack([]byte("\xFF\xE0\x00\x10JFIF\x00\x01\x01\x01"), density, 16, true), 0, 0)
	}
	_, err := w.Write(slices.Insert(file.Bytes(), 2, jfif...))
	return err
}
