package fusedlasso

import (
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/picture"
)

// Denoised is a picture or a stack, before and after [Denoise]. A notebook shows
// the two side by side.
type Denoised struct {
	before, after  *picture.File
	strengths      []Strength
	notes          []string
	lambda1        float64
	chosen, joined bool
}

// A Strength is the penalty at which one channel was fitted.
type Strength struct {
	// Plane counts from 0. Of a volume it is the first.
	Plane int
	// Channel is "grey", a colour, "brightness", "red-blue", "green-magenta", or "channel 2" and the like.
	Channel string
	// Lambda2 is on the scale of [DenoiseOptions]. So is Noise, the standard
	// deviation that it was chosen for, which is 0 if it was given.
	Lambda2, Noise float64
}

// A Plane is one picture of a result.
type Plane struct {
	Rows, Cols int
	// Before and After hold each channel's samples as the file stores them, row by row.
	Before, After [][]float64
	// Missing marks the pixels that hold no measurement in some channel.
	Missing []bool
}

var errNothingDenoised = errors.New("there is no denoised picture")

// Len returns the number of planes.
func (d *Denoised) Len() int {
	if d == nil || d.after == nil {
		return 0
	}
	return len(d.after.Planes)
}

// Plane returns a copy of plane i, counted from 0 in the order of the file.
func (d *Denoised) Plane(i int) (Plane, error) {
	if err := d.checkPlane(i); err != nil {
		return Plane{}, err
	}
	before, after := d.before.Planes[i], d.after.Planes[i]
	p := Plane{Rows: after.Rows, Cols: after.Cols, Missing: make([]bool, after.Pixels())}
	for pixel := range p.Missing {
		p.Missing[pixel] = isMissing(before, pixel)
	}
	for c := range after.Channels {
		p.Before, p.After = append(p.Before, slices.Clone(before.Channels[c])), append(p.After, slices.Clone(after.Channels[c]))
	}
	return p, nil
}

func isMissing(p *picture.Plane, pixel int) bool {
	for c := range p.Channels {
		if (c == 0 || c != p.Alpha) && p.Missing(c, pixel) {
			return true
		}
	}
	return false
}

func (d *Denoised) checkPlane(i int) error {
	if d.Len() == 0 {
		return errNothingDenoised
	}
	if i < 0 || i >= d.Len() {
		return fmt.Errorf("there is no plane %d: they are numbered from 0 to %d", i, d.Len()-1)
	}
	return nil
}

// Strengths returns the penalty of every channel of every plane or volume.
func (d *Denoised) Strengths() []Strength {
	if d == nil {
		return nil
	}
	return slices.Clone(d.strengths)
}

// Notes returns the warnings.
func (d *Denoised) Notes() []string {
	if d == nil {
		return nil
	}
	return slices.Clone(d.notes)
}

// Images returns plane i for display, both pictures on one scale. Samples of up to
// 8 bits look as they do in a viewer; others are spread over the range that they use.
func (d *Denoised) Images(i int) (before, after image.Image, err error) {
	if err := d.checkPlane(i); err != nil {
		return nil, nil, err
	}
	low, high := displayRange(d.before.Planes[i])
	return d.before.Planes[i].Image(low, high), d.after.Planes[i].Image(low, high), nil
}

// Save writes the result as PNG, JPEG or TIFF, by the extension of path. It
// refuses a format that cannot hold the samples; TIFF holds all. On failure an
// existing file is left as it was.
func (d *Denoised) Save(path string) error {
	if _, err := picture.FormatOf(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return d.encode(w, path) })
}

// Encode writes the result in the format "png", "jpeg" or "tiff".
func (d *Denoised) Encode(w io.Writer, format string) error { return d.encode(w, "."+format) }

func (d *Denoised) encode(w io.Writer, name string) error {
	if d.Len() == 0 {
		return errNothingDenoised
	}
	format, err := picture.FormatOf(name)
	if err != nil {
		return err
	}
	return format.Write(w, d.after)
}
