package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/picture"
	"github.com/fusepath/fusepath/internal/validate"
)

type denoiseCommand struct {
	Image     string   `arg:"" help:"A PNG, JPEG or TIFF file."`
	Output    string   `short:"o" placeholder:"OUT" help:"Write to this .png, .jpg or .tif file. Default: PNG on standard output."`
	Lambda2   *float64 `name:"lambda2" placeholder:"X" help:"Strength of the smoothing. Default: chosen for each channel by SURE."`
	Lambda1   float64  `name:"lambda1" placeholder:"Y" help:"Pull every value this far towards black, which clears a faint background."`
	MaxPixels int      `default:"50000000" placeholder:"N" help:"Refuse a larger image, from its header. Default: ${default}."`
}

func (*denoiseCommand) Help() string {
	return `Fits the Fused Lasso exactly on the grid of pixels, channel by channel. Flat areas lose their noise and edges stay sharp.

The lambdas are on a scale where black is 0 and white is 1, at any bit depth. A good --lambda2 is near the standard deviation of the noise: 0.04 for noise of 10 levels in 255.

Sixteen bits and transparency are kept, and a palette becomes full colour. A photograph is turned upright. Metadata and colour profiles are not copied.

Example:

	fusepath denoise noisy.png -o clean.png
	fusepath denoise scan.tif -o clean.tif --lambda2 0.05`
}

func (c *denoiseCommand) Run(ctx context.Context, term *terminal) error {
	format, err := c.outputFormat(term)
	if err != nil {
		return err
	}
	pic, err := picture.Read(c.Image, c.MaxPixels)
	if errors.Is(err, picture.ErrTooLarge) {
		return fmt.Errorf("%w (raise it with --max-pixels)", err)
	} else if err != nil {
		return err
	}
	encode, err := pic.Encoder(format)
	if err != nil {
		return err
	}
	if pic.MorePages {
		term.warnf("%s holds more than one image: only the first is denoised", c.Image)
	}
	if err := c.denoise(ctx, term, pic); err != nil {
		return err
	}
	if isStdout(c.Output) {
		return encode(term.stdout)
	}
	return atomicfile.Write(c.Output, func(w io.Writer) error { return cmp.Or(encode(w), ctx.Err()) })
}

// Validate is called by the parser.
func (c *denoiseCommand) Validate() error {
	if c.MaxPixels < 1 {
		return fmt.Errorf("--max-pixels is %d: it must be positive", c.MaxPixels)
	}
	if c.Lambda2 != nil {
		if err := validate.Lambda("--lambda2", *c.Lambda2); err != nil {
			return err
		}
	}
	return validate.Lambda("--lambda1", c.Lambda1)
}

func (c *denoiseCommand) outputFormat(term *terminal) (string, error) {
	if isStdout(c.Output) {
		if isTerminal(term.stdout) {
			return "", errors.New("an image cannot be written to a terminal: name a file with -o")
		}
		return "PNG", nil
	}
	if err := checkOutputs([]string{c.Image}, c.Output); err != nil {
		return "", err
	}
	return picture.FormatOf(c.Output)
}

func (c *denoiseCommand) denoise(ctx context.Context, term *terminal, pic *picture.Picture) error {
	if c.Lambda2 != nil && *c.Lambda2 >= 2 {
		term.warnf("--lambda2 %v is very strong: white is 1, so %[1]v levels in 255 would be %.3g", *c.Lambda2, *c.Lambda2/255)
	}
	update, done := term.progress("denoising")
	choices, err := pic.Denoise(ctx, picture.Options{Lambda1: c.Lambda1, Lambda2: c.Lambda2, Progress: update})
	done()
	for _, choice := range choices {
		if choice.Lambda2 == 0 {
			term.warnf("%s: no noise found, so it is not smoothed (set --lambda2 to smooth it)", choice.Channel)
		} else {
			term.warnf("%s: lambda2 = %.4g, chosen by SURE for noise of %.3g", choice.Channel, choice.Lambda2, choice.Sigma)
		}
	}
	return err
}
