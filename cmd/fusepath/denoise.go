package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/internal/picture"
	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/plotting"
)

// denoiseCommand's flags have the names of the fields of fusedlasso.DenoiseOptions.
type denoiseCommand struct {
	Image string `arg:"" help:"A PNG, JPEG or TIFF file."`

	Lambda2 *float64 `name:"lambda2" group:"Smoothing" placeholder:"X" help:"Strength of the smoothing. Default: chosen by SURE."`
	Lambda1 float64  `name:"lambda1" group:"Smoothing" placeholder:"Y" help:"Pull every value this far towards black, which clears a faint background."`
	Volume  bool     `group:"Smoothing" help:"Fit the slices of a stack as one volume. Default: plane by plane."`

	NoData    *float64 `group:"Input" placeholder:"V" help:"The value that marks missing pixels. Default: the file's, if it names one."`
	MaxPixels int      `group:"Input" default:"50000000" placeholder:"N" help:"Refuse a file with more pixels in all, from its header. Default: ${default}."`

	Output string `short:"o" group:"Output" placeholder:"OUT" help:"Write to this .png, .jpg or .tif file. Default: standard output, as PNG if that can hold it, else TIFF."`
	Plot   string `group:"Output" placeholder:"FILE" help:"Draw the picture before and after, as .png, .svg or .pdf."`
	Quiet  bool   `short:"q" group:"Output" help:"Print no summary, only warnings."`
}

func (*denoiseCommand) Help() string {
	return `Fits the Fused Lasso exactly on the grid of pixels. Flat areas lose their noise and edges stay sharp. With no --lambda2, colour is fitted as brightness and two colour differences, each at its own strength.

For unsigned samples of up to 16 bits, the lambdas are on a scale where black is 0 and white is 1. For floats and other integers they are in the samples' own units. A photograph's best --lambda2 is near 0.6 of the noise's standard deviation: 0.024 for noise of 10 levels in 255.

A TIFF keeps its type of sample, its planes, its scale of values and its pixel size. Missing pixels stay missing, and do not spread.

Example:

	fusepath denoise noisy.png -o clean.png
	fusepath denoise scan.tif -o clean.tif --lambda2 0.024
	fusepath denoise stack.tif -o clean.tif --volume --plot check.png`
}

// Validate is called by the parser.
func (c *denoiseCommand) Validate() error {
	if c.MaxPixels < 1 {
		return fmt.Errorf("--max-pixels is %d: it must be positive", c.MaxPixels)
	}
	if err := plotting.CheckFormat(c.Plot); c.Plot != "" && err != nil {
		return err
	}
	return cmp.Or(validate.Lambda("--lambda2", c.options().Lambda2), validate.Lambda("--lambda1", c.Lambda1))
}

func (c *denoiseCommand) options() fusedlasso.DenoiseOptions {
	opt := fusedlasso.DenoiseOptions{Lambda1: c.Lambda1, Volume: c.Volume, NoData: c.NoData}
	if c.Lambda2 != nil {
		opt.Lambda2, opt.Choose = *c.Lambda2, "none"
	}
	return opt
}

func (c *denoiseCommand) Run(ctx context.Context, term *terminal) error {
	if err := checkOutputs([]string{c.Image}, fileOrNone(c.Output), c.Plot); err != nil {
		return err
	}
	file, format, err := c.read(term)
	if err != nil {
		return err
	}
	opt := c.options()
	if opt.Lambda2 >= 2 && file.Planes[0].Type.HasWhite() {
		white := file.Planes[0].Type.Full()
		term.warnf("--lambda2 %v is very strong: white is 1, so %[1]v levels in %v would be %.3g", opt.Lambda2, white, opt.Lambda2/white)
	}
	update, done := term.progress("denoising")
	opt.Context, opt.Progress = ctx, update
	result, err := fusedlasso.Denoise(file, opt)
	done()
	if err != nil {
		return err
	}
	return c.report(result, format, term)
}

// read also settles the output's format, so that one that cannot hold the picture is refused before the work.
func (c *denoiseCommand) read(term *terminal) (file *picture.File, format *picture.Format, err error) {
	if !isStdout(c.Output) {
		format, err = picture.FormatOf(c.Output)
	} else if isTerminal(term.stdout) {
		err = errors.New("an image cannot be written to a terminal: name a file with -o")
	}
	if err != nil {
		return nil, nil, err
	}
	switch file, err = picture.Read(c.Image, c.MaxPixels); {
	case errors.Is(err, picture.ErrTooLarge):
		return nil, nil, fmt.Errorf("%w (raise it with --max-pixels)", err)
	case err != nil:
		return nil, nil, err
	case format != nil:
		return file, format, format.Check(file)
	case picture.PNG.Check(file) == nil:
		return file, picture.PNG, nil
	}
	term.warnf("PNG cannot hold this image, so the output is TIFF")
	return file, picture.TIFF, nil
}

func (c *denoiseCommand) report(result *fusedlasso.Denoised, format *picture.Format, term *terminal) error {
	if summary, _, _ := strings.Cut(result.String(), "\nNote: "); !c.Quiet {
		fmt.Fprintln(term.stderr, summary)
	}
	for _, note := range result.Notes() {
		term.warnf("%s", note)
	}
	if c.Plot != "" {
		figure, err := plotting.Denoised(result)
		if err != nil {
			return err
		}
		if err := figure.Save(c.Plot); err != nil {
			return err
		}
	}
	if isStdout(c.Output) {
		return result.Encode(term.stdout, format.String())
	}
	return result.Save(c.Output)
}
