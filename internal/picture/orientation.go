package picture

import (
	"encoding/binary"
	"io"
)

// tags are what the decoders skip and we must not: a camera stores a portrait
// lying down, with a tag that the output will not carry.
type tags struct {
	orientation int // 1 to 8, as in Exif; 0 if not given
	morePages   bool
}

// readTags returns zero values for tags that are absent or damaged.
func readTags(format string, file *io.SectionReader) tags {
	switch format {
	case "TIFF":
		return readDirectory(file)
	case "JPEG":
		if exif := findExif(file); exif != nil {
			return tags{orientation: readDirectory(exif).orientation} // its second page is a thumbnail
		}
	}
	return tags{}
}

// findExif returns the TIFF structure inside a JPEG file, or nil.
func findExif(file *io.SectionReader) *io.SectionReader {
	const exifMarker, startOfScan = 0xE1, 0xDA
	var head [10]byte
	for at := int64(2); ; {
		if _, err := file.ReadAt(head[:], at); err != nil || head[0] != 0xFF || head[1] == startOfScan {
			return nil
		}
		length := int64(binary.BigEndian.Uint16(head[2:]))
		if head[1] == exifMarker && string(head[4:]) == "Exif\x00\x00" && length > 8 {
			return io.NewSectionReader(file, at+10, length-8)
		}
		at += 2 + length
	}
}

// readDirectory reads the first directory of a TIFF structure.
func readDirectory(file *io.SectionReader) (found tags) {
	const orientationTag, entrySize = 274, 12
	read := func(at int64, n int) []byte {
		buf := make([]byte, n)
		_, _ = file.ReadAt(buf, at) // what is missing stays zero
		return buf
	}
	header := read(0, 8)
	var order binary.ByteOrder = binary.LittleEndian
	if header[0] == 'M' {
		order = binary.BigEndian
	}
	at := int64(order.Uint32(header[4:]))
	entries := read(at+2, entrySize*int(order.Uint16(read(at, 2)))+4)
	for ; len(entries) > entrySize; entries = entries[entrySize:] {
		if order.Uint16(entries) == orientationTag {
			found.orientation = int(order.Uint16(entries[8:]))
		}
	}
	found.morePages = order.Uint32(entries) != 0
	return found
}

// turnUpright moves the pixels to where a viewer would show them.
func (p *Picture) turnUpright(orientation int) {
	if orientation < 2 || orientation > 8 {
		return
	}
	transposed := orientation >= 5
	fromRight := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	fromBottom := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	stored, size := *p, p.channels*p.depth
	if transposed {
		p.Rows, p.Cols = p.Cols, p.Rows
	}
	p.pix = make([]byte, 0, len(stored.pix))
	for pixel := range p.pixels() {
		row, col := pixel/p.Cols, pixel%p.Cols
		if transposed {
			row, col = col, row
		}
		if fromRight {
			col = stored.Cols - 1 - col
		}
		if fromBottom {
			row = stored.Rows - 1 - row
		}
		p.pix = append(p.pix, stored.pix[(row*stored.Cols+col)*size:][:size]...)
	}
}
