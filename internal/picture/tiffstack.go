package picture

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// arrange finds out from the metadata which pages make up volumes.
func (r *tiffReader) arrange() error {
	if isOME(r.pages[0].text(tagDescription)) {
		r.arrangeOME()
		return nil
	}
	for first := 0; first < len(r.pages); {
		axes := r.pages[first].axes()
		count := planeCount(axes)
		if len(r.pages) == 1 && count > 1 {
			if err := r.addImpliedPages(count); err != nil {
				return err
			}
		}
		if axes == nil {
			first++
			continue
		}
		if count == 0 || count > len(r.pages)-first {
			r.result.notef("the description is of another number of planes than the file has, so they are taken as a plain stack")
			for _, p := range r.pages[first:] {
				p.forgetShape()
			}
			break
		}
		places := make(map[int]int, count)
		for i := range count {
			places[i] = first + i
		}
		r.result.addVolumes(axes, places)
		first += count
	}
	if info := r.pages[0].fields[tagZeissLSM].data; len(info) >= lsmHeaderSize {
		r.setPixelSize(math.Float64frombits(binary.LittleEndian.Uint64(info[40:])), math.Float64frombits(binary.LittleEndian.Uint64(info[48:])))
	}
	return nil
}

// lsmHeaderSize covers the sizes of a Zeiss LSM stack and of its voxels.
const lsmHeaderSize = 64

// axes returns the shape that a page gives for the stack that it starts, slowest axis first, or nil.
func (p *page) axes() []axis {
	description, info := p.text(tagDescription), p.fields[tagZeissLSM].data
	switch {
	case strings.HasPrefix(description, "ImageJ=") && p.ordinal == 1:
		return imageJAxes(description)
	case strings.HasPrefix(description, "{"):
		return p.tifffileAxes(description)
	case len(info) >= lsmHeaderSize:
		return []axis{{'T', int(binary.LittleEndian.Uint32(info[24:]))}, {'Z', int(binary.LittleEndian.Uint32(info[16:]))}}
	case p.has(tagMetaMorphPlanes):
		return []axis{{'Q', int(min(p.fields[tagMetaMorphPlanes].count, math.MaxInt32))}}
	}
	return nil
}

var imageJCount = regexp.MustCompile(`(?m)^(images|channels|slices|frames)=(\d+)\r?\n?`)

func imageJAxes(description string) []axis {
	sizes := map[string]int{}
	for _, match := range imageJCount.FindAllStringSubmatch(description, 4) {
		sizes[match[1]], _ = strconv.Atoi(match[2]) // one that is too large becomes the largest int
	}
	axes := []axis{{'T', max(sizes["frames"], 1)}, {'Z', max(sizes["slices"], 1)}, {'C', max(sizes["channels"], 1)}}
	if images := sizes["images"]; images > 0 && planeCount(axes) != images {
		return []axis{{'Z', images}}
	}
	if len(sizes) == 0 {
		return nil
	}
	return axes
}

// tifffileAxes reads the JSON that Python's tifffile writes, whose last axes lie within a page.
func (p *page) tifffileAxes(description string) (axes []axis) {
	var array struct {
		Shape []int
		Axes  string
	}
	if json.Unmarshal([]byte(description), &array) != nil || len(array.Shape) == 0 {
		return nil
	}
	if len(array.Axes) != len(array.Shape) {
		array.Axes = strings.Repeat("Q", len(array.Shape))
	}
	within := 1.0
	for i, size := range slices.Backward(array.Shape) {
		if within < float64(p.Pixels())*float64(len(p.Channels)) {
			within *= float64(size)
		} else {
			axes = append(axes, axis{array.Axes[i], size})
		}
	}
	slices.Reverse(axes)
	return append(axes, axis{'C', 1})
}

// forgetShape takes a wrong shape out of the description, and keeps ImageJ's units.
func (p *page) forgetShape() {
	description := p.text(tagDescription)
	p.drop(tagDescription)
	if strings.HasPrefix(description, "ImageJ=") {
		p.setDescription(imageJCount.ReplaceAllString(description, ""))
	}
}

func (p *Plane) setDescription(text string) {
	p.drop(tagDescription)
	p.kept = slices.Insert(p.kept, 0, textField(tagDescription, text))
}

// addImpliedPages adds the planes that follow the first with no directories of
// their own, as ImageJ and MetaMorph store them, if the file has room for them.
func (r *tiffReader) addImpliedPages(count int) error {
	first := r.pages[0]
	size := first.storedBytes()
	if first.compression != uncompressed || first.has(tagTileWidth) || !r.holds(first.at(first.offsets, 0), size*uint64(count)) {
		return r.source.checkSize(float64(first.Cols), float64(first.Rows), float64(count))
	}
	if err := r.claim(first, count-1); err != nil {
		return err
	}
	if description := first.text(tagDescription); strings.Contains(description, `"truncated": true`) { // the output will not be
		first.setDescription(strings.Replace(description, `"truncated": true`, `"truncated": false`, 1))
	}
	for i := 1; i < count; i++ {
		next := *first
		next.Plane, next.ordinal, next.shift = first.copy(), i+1, uint64(i)*size
		next.drop(tagDescription, tagImageJCounts, tagImageJData)
		r.pages = append(r.pages, &next)
	}
	return nil
}

// setPixelSize takes a size in metres from metadata that is not copied.
func (r *tiffReader) setPixelSize(across, down float64) {
	for _, p := range r.pages {
		if across > 0 && down > 0 {
			p.Plane.density = [2]float64{1 / across, 1 / down}
			p.drop(tagXResolution, tagYResolution, tagResolutionUnit)
		}
	}
}
