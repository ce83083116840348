package fusedlasso

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/picture"
	"github.com/fusepath/fusepath/internal/validate"
)

// DenoiseOptions adjusts [Denoise]. The zero value chooses the strength from the picture.
//
// For unsigned samples of up to 16 bits the lambdas are on a scale where black
// is 0 and white is 1. Other samples have no white: there the lambdas are in the
// samples' own units.
type DenoiseOptions struct {
	// Lambda2 is the strength of the smoothing. For a photograph the best is near
	// 0.6 of the noise's standard deviation. If it is 0, Choose decides.
	Lambda2 float64
	// Lambda1 pulls every value this far towards black, or towards 0.
	Lambda1 float64
	// Choose is "sure", the default, or "none" to take a Lambda2 of 0 as it is.
	Choose string
	// Volume joins each pixel of a stack to those above and below it. Channels and
	// time points stay apart.
	Volume bool
	// NoData is a value that marks missing pixels, in place of any that the file names.
	NoData *float64
	// MaxPixels refuses a file with more pixels in all its planes, from its header.
	// The default is 50,000,000.
	MaxPixels int
	// Context cancels the work. By default a notebook's stop button does.
	Context context.Context
	// Progress is told now and then what fraction is done.
	Progress func(fraction float64)
}

// Denoise fits the Fused Lasso exactly on the grid of a picture's pixels: flat
// areas lose their noise, and edges stay sharp. This is the total variation
// denoising of Rudin, Osher and Fatemi (doi:10.1016/0167-2789(92)90242-F), with
// differences taken along rows and columns.
//
// data is the name of a PNG, JPEG or TIFF file, an [image.Image], rows of numbers
// as a [][]float64, or a stack of those as a [][][]float64.
//
// A given Lambda2 fits each channel on its own. With none, a strength is chosen by
// SURE for each plane and channel, and colour is fitted as brightness and two
// colour differences, unless its channels show different things.
//
// Missing pixels (NaN, infinite, no data, fully transparent) stay as they are and
// take no part in the fit. Alpha is not changed.
func Denoise(data any, options ...DenoiseOptions) (*Denoised, error) {
	opt, err := option.AtMostOne(options)
	if err := cmp.Or(err, opt.check()); err != nil {
		return nil, err
	}
	if opt.Context == nil {
		opt.Context = interrupt.Context()
	}
	before, err := asPicture(data, cmp.Or(opt.MaxPixels, picture.UsualLimit))
	if err != nil {
		return nil, err
	}
	if err := markNoData(before, opt.NoData); err != nil {
		return nil, err
	}
	d := &denoiser{DenoiseOptions: opt, result: &Denoised{before: before, after: before.Copy(), notes: slices.Clone(before.Notes)}}
	if err := d.run(); err != nil {
		return nil, err
	}
	return d.result, nil
}

func denoiseOption(field string) option.Name { return option.Name("DenoiseOptions." + field) }

func (opt DenoiseOptions) check() error {
	switch choose := strings.ToLower(opt.Choose); {
	case choose != "" && choose != "sure" && choose != "none":
		return option.Errorf(`%v is %q: it is "sure" or "none"`, denoiseOption("Choose"), opt.Choose)
	case choose == "sure" && opt.Lambda2 != 0:
		return option.Errorf("%v leaves nothing for %v to choose", denoiseOption("Lambda2"), denoiseOption("Choose"))
	case opt.MaxPixels < 0:
		return option.Errorf("%v is %d: it must be positive", denoiseOption("MaxPixels"), opt.MaxPixels)
	}
	return cmp.Or(validate.Lambda(denoiseOption("Lambda1").String(), opt.Lambda1), validate.Lambda(denoiseOption("Lambda2").String(), opt.Lambda2))
}

func (opt DenoiseOptions) chooses() bool {
	return opt.Lambda2 == 0 && !strings.EqualFold(opt.Choose, "none")
}

func asPicture(data any, maxPixels int) (*picture.File, error) {
	switch data := data.(type) {
	case string:
		f, err := picture.Read(data, maxPixels)
		if errors.Is(err, picture.ErrTooLarge) {
			return nil, option.Errorf("%w (raise it with %v)", err, denoiseOption("MaxPixels"))
		}
		return f, err
	case *picture.File: // the command reads first, to check its output's format
		return data.Copy(), nil
	case image.Image:
		if v := reflect.ValueOf(data); v.Kind() == reflect.Pointer && v.IsNil() || data.Bounds().Empty() {
			return nil, errors.New("the image has no pixels")
		}
		return picture.Stack(picture.FromImage(data)), nil
	case [][]float64:
		return numbersAsPicture([][][]float64{data})
	case [][][]float64:
		return numbersAsPicture(data)
	}
	return nil, fmt.Errorf("cannot denoise a %T: give a file's name, an image.Image, a [][]float64 or a [][][]float64", data)
}

func numbersAsPicture(stack [][][]float64) (*picture.File, error) {
	if len(stack) == 0 || len(stack[0]) == 0 || len(stack[0][0]) == 0 {
		return nil, errors.New("the image has no pixels")
	}
	planes, rows, cols := make([]*picture.Plane, len(stack)), len(stack[0]), len(stack[0][0])
	for i, plane := range stack {
		if len(plane) != rows {
			return nil, fmt.Errorf("plane %d has %d rows, and the first has %d", i, len(plane), rows)
		}
		if row := slices.IndexFunc(plane, func(row []float64) bool { return len(row) != cols }); row >= 0 {
			return nil, fmt.Errorf("row %d of plane %d has %d values, and the first has %d", row, i, len(plane[row]), cols)
		}
		planes[i] = &picture.Plane{
			Rows: rows, Cols: cols, Type: picture.SampleType{Kind: picture.Float, Bits: 64}, Model: picture.Grey,
			Channels: [][]float64{slices.Concat(plane...)},
		}
	}
	return picture.Stack(planes...), nil
}

func markNoData(f *picture.File, value *float64) error {
	for i := 0; value != nil && i < len(f.Planes); i++ {
		if p := f.Planes[i]; !p.SetNoData(*value) {
			return option.Errorf("%v is %v, which no %v sample can be", denoiseOption("NoData"), *value, p.Type)
		}
	}
	return nil
}
