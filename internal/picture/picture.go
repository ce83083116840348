// Package picture reads and writes PNG, JPEG and TIFF images, keeping the
// numbers that they store.
//
// TIFF has a reader and a writer of its own here, as golang.org/x/image/tiff
// knows only one page of unsigned samples. The decompressors are libraries'.
package picture

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/fusepath/fusepath/internal/validate"
)

// A File is one image or a stack of them.
type File struct {
	Planes []*Plane
	// Volumes lists the planes of each channel and time point, in order of depth.
	// Every plane is in one volume, and the planes of a volume are alike.
	Volumes [][]int
	// Depth names a step through a volume: "slice", "time point" or "page".
	Depth string
	// Notes say what was read but will not be written.
	Notes []string

	style tiffStyle
}

// tiffStyle is how a TIFF was stored, and so how it is written again.
type tiffStyle struct {
	bigEndian, bigTIFF, uncompressed bool
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func (s tiffStyle) order() byteOrder {
	if s.bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// A Model says what a plane's first channels mean. The values are TIFF's.
type Model int

// The models. Under a LookupTable the samples are intensities, shown in false colour.
const (
	WhiteIsZero Model = 0
	Grey        Model = 1
	RGB         Model = 2
	LookupTable Model = 3
	maskModel   Model = 4
	CMYK        Model = 5
	yCbCr       Model = 6
)

// Channels returns how many channels the model explains. A plane may have more.
func (m Model) Channels() int {
	switch m {
	case RGB, yCbCr:
		return 3
	case CMYK:
		return 4
	}
	return 1
}

// A Plane is one image of a file.
type Plane struct {
	Rows, Cols int
	Type       SampleType
	Model      Model
	Channels   [][]float64 // each row by row; colours are not multiplied by alpha
	Alpha      int         // which channel is alpha, or 0 if none is
	NoData     *float64    // the value that marks a missing sample

	mask                  *Plane // 0 where pixels are missing
	palette               []color.NRGBA
	alphaKind             int // as the TIFF states it; 0 if not from one
	premultiplied, planar bool
	orientation           int        // 1 to 8, as in Exif; 0 if not given
	density               [2]float64 // pixels to the metre, across and down; 0 if not given
	kept                  []field    // TIFF fields that are written again as they are
}

// Stack returns a file of planes that are alike, as one volume.
func Stack(planes ...*Plane) *File {
	f := &File{Planes: planes}
	f.settleVolumes()
	return f
}

// Copy returns a file whose planes and channels can be replaced without
// changing f. The samples are shared.
func (f *File) Copy() *File {
	c := *f
	c.Planes = make([]*Plane, len(f.Planes))
	for i, p := range f.Planes {
		c.Planes[i] = p.copy()
	}
	return &c
}

func (p *Plane) copy() *Plane {
	c := *p
	c.Channels = slices.Clone(p.Channels)
	return &c
}

// Pixels returns the length of a channel.
func (p *Plane) Pixels() int { return p.Rows * p.Cols }

func (p *Plane) allocate() {
	for c := range p.Channels {
		p.Channels[c] = make([]float64, p.Pixels())
	}
}

// Missing reports whether a sample holds no measurement: it is not finite, is
// marked as no data, or cannot be seen.
func (p *Plane) Missing(channel, pixel int) bool {
	v := p.Channels[channel][pixel]
	return !validate.IsFinite(v) || p.NoData != nil && v == *p.NoData ||
		p.Alpha > 0 && p.Channels[p.Alpha][pixel] == 0 || p.mask != nil && p.mask.Channels[0][pixel] == 0
}

// SetNoData makes value mark the missing samples, and reports whether the plane's type can hold it.
func (p *Plane) SetNoData(value float64) bool {
	stored := p.Type.Nearest(value)
	if p.Type.Kind != Float && stored != value {
		return false
	}
	p.NoData = &stored
	return true
}

// Storable returns the sample nearest to v that does not mark a missing one.
// If it must step aside, it does so towards the given sample.
func (p *Plane) Storable(v, towards float64) float64 {
	if v = p.Type.Nearest(v); p.NoData == nil || v != *p.NoData {
		return v
	}
	for step := math.SmallestNonzeroFloat64; step < math.Abs(towards-v); step *= 2 {
		if next := p.Type.Nearest(v + math.Copysign(step, towards-v)); next != v {
			return next
		}
	}
	return towards
}

func (p *Plane) isLike(q *Plane) bool {
	return p.Rows == q.Rows && p.Cols == q.Cols && p.Type == q.Type && p.Model == q.Model &&
		len(p.Channels) == len(q.Channels) && p.Alpha == q.Alpha
}

// String gives the size and the kind of the plane.
func (p *Plane) String() string {
	kind := map[Model]string{RGB: "RGB", CMYK: "CMYK"}[p.Model]
	switch extra := len(p.Channels) - p.Model.Channels(); {
	case extra > 1 || extra == 1 && p.Alpha == 0:
		kind = fmt.Sprintf("%d channels", len(p.Channels))
	case kind == "":
		kind = "grey"
	}
	if p.Alpha > 0 {
		kind += " with alpha"
	}
	return fmt.Sprintf("%d x %d pixels, %s, %v", p.Cols, p.Rows, kind, p.Type)
}

func (f *File) notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.Notes, note) {
		f.Notes = append(f.Notes, note)
	}
}
