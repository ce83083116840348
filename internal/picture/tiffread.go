package picture

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// maxPages bounds the memory that directories take, at about 2 kB each.
const maxPages = 200_000

// Bits of tagSubfileType.
const isReduced, isMask = 1, 4

// A tiffReader first reads every directory, and takes memory for pixels only
// once it knows that all of them are within the limit.
type tiffReader struct {
	*tiffFile
	source source
	result *File
	pages  []*page // one for each plane
	masks  []*page
	pixels float64 // claimed so far
}

func readTIFF(s source) (*File, error) {
	t, first, err := openTIFF(s.SectionReader)
	if err != nil {
		return nil, fmt.Errorf("cannot read the TIFF header: %w", err)
	}
	r := &tiffReader{tiffFile: t, source: s, result: &File{style: t.tiffStyle}}
	if err := r.readDirectories(first); err != nil {
		return nil, err
	}
	if err := r.arrange(); err != nil {
		return nil, err
	}
	var blocks blockReader
	defer blocks.close()
	for _, p := range slices.Concat(r.pages, r.masks) {
		if err := blocks.readPage(t, p); err != nil {
			return nil, onPage(p.ordinal, err)
		}
	}
	for _, p := range r.pages {
		p.divideByAlpha()
		if p.Model == LookupTable && !p.showsIntensity() {
			p.expandPalette()
			r.result.notef("the palette is not a scale of intensity, so its colours are used")
		}
		r.result.Planes = append(r.result.Planes, p.Plane)
	}
	r.result.style.uncompressed = r.pages[0].compression == uncompressed
	r.result.settleVolumes()
	return r.result, nil
}

func onPage(ordinal int, err error) error {
	if errors.Is(err, ErrTooLarge) {
		return err
	}
	return fmt.Errorf("cannot decode page %d of the TIFF image: %w", ordinal, err)
}

func (r *tiffReader) readDirectories(at uint64) error {
	seen, lost := map[uint64]bool{}, map[uint16]bool{}
	var previews []*directory
	for at != 0 && !seen[at] {
		if seen[at] = true; len(seen) > maxPages {
			return fmt.Errorf("the file has more than %d pages", maxPages)
		}
		d, next, err := r.readDirectory(at)
		switch {
		case err != nil:
		case d.number(tagSubfileType, 0)&isReduced != 0:
			previews = append(previews, d)
		default:
			err = r.add(d, len(seen), lost)
		}
		if err != nil {
			return onPage(len(seen), err)
		}
		at = next
	}
	if at != 0 {
		return fmt.Errorf("the file is damaged: page %d leads back to an earlier page", len(seen))
	}
	// One level of a pyramid that was saved alone is still marked as reduced.
	if len(r.pages) == 0 && len(previews) > 0 && !previews[0].has(tagSubDirectories) {
		if err := r.add(previews[0], 1, lost); err != nil {
			return onPage(1, err)
		}
		previews = previews[1:]
	}
	if len(r.pages) == 0 {
		return errors.New("the file has no full-size image among its pages")
	}
	if len(previews) > 0 || r.pages[0].has(tagSubDirectories) {
		r.result.notef("thumbnails and reduced copies are left out")
	}
	if len(lost) > 0 {
		r.result.notef("the maker's own metadata is not copied: TIFF tags %v", slices.Sorted(maps.Keys(lost)))
	}
	return nil
}

// add takes in a page, and records in lost the private tags that will not be written.
func (r *tiffReader) add(d *directory, ordinal int, lost map[uint16]bool) error {
	if err := r.source.checkSize(float64(d.number(tagWidth, 0)), float64(d.number(tagLength, 0)), 1); err != nil {
		return err
	}
	p, err := newPage(d, ordinal)
	if err != nil {
		return err
	}
	if d.number(tagSubfileType, 0)&isMask != 0 && len(r.pages) > 0 {
		masked := r.pages[len(r.pages)-1]
		if masked.Rows != p.Rows || masked.Cols != p.Cols || masked.mask != nil {
			return errors.New("it is a mask that does not fit the page before")
		}
		masked.mask, r.masks = p.Plane, append(r.masks, p)
		return r.claim(p, 1)
	}
	for tag := range d.fields {
		if tag >= firstPrivateTag && !slices.Contains(keptTags, tag) && !slices.Contains(everydayTags, tag) {
			lost[tag] = true
		}
	}
	r.pages = append(r.pages, p)
	return r.claim(p, 1)
}

// claim counts so many pages like p against the limit. A pixel is up to four
// samples, and a tile's padding counts once it is most of the tile.
func (r *tiffReader) claim(p *page, copies int) error {
	const samplesToAPixel, freePadding = 4, 64
	padded, atOnce := float64(p.across())*float64(p.blockCols)*float64(p.Rows), float64(p.blockCols)
	if p.compression == jpegCompression { // which is not decoded a row at a time
		atOnce *= float64(p.blockRows)
		padded = atOnce * float64(p.across()) * float64(p.down())
	}
	each := max(float64(p.Pixels()), padded/freePadding, atOnce) * max(float64(len(p.Channels))/samplesToAPixel, 1)
	if r.pixels += each * float64(copies); r.pixels > float64(r.source.maxPixels) {
		return fmt.Errorf("%w: its planes and channels have %.0f pixels or more, and the limit is %d", ErrTooLarge, r.pixels, r.source.maxPixels)
	}
	return nil
}
