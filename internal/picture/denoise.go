package picture

import (
	"context"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// Options set the penalties, on a scale where black is 0 and white is 1 at any bit depth.
type Options struct {
	Lambda1  float64
	Lambda2  *float64 // nil chooses it for each channel by SURE
	Progress func(fraction float64)
}

// A Choice is the penalty chosen for one channel, and the noise it was chosen for.
type Choice struct {
	Channel        string
	Lambda2, Sigma float64
}

// Denoise replaces each colour channel by its Fused Lasso fit on the grid of
// pixels, and returns any choices it made. Alpha is left as it is.
func (p *Picture) Denoise(ctx context.Context, opt Options) ([]Choice, error) {
	grid, err := p.grid(p.Rows)
	if err != nil {
		return nil, err
	}
	names := []string{"grey"}
	if p.hasColour() {
		names = []string{"red", "green", "blue"}
	}
	var choices []Choice
	for channel, name := range names {
		// stage reports a call's progress as the part of this channel's work from start to end.
		stage := func(start, end float64) graph.Options {
			return graph.Options{Progress: func(fraction float64) {
				if opt.Progress != nil {
					opt.Progress((float64(channel) + start + fraction*(end-start)) / float64(len(names)))
				}
			}}
		}
		choice, done := Choice{Channel: name}, 0.0
		if opt.Lambda2 != nil {
			choice.Lambda2 = min(*opt.Lambda2, float64(p.pixels())) // any more fuses nothing further, and may overflow
		} else {
			done = min(4*float64(patchCount*patchSide*patchSide)/float64(p.pixels()), 0.8)
			if choice.Lambda2, choice.Sigma, err = p.choose(ctx, channel, stage(0, done)); err != nil {
				return nil, err
			}
			choices = append(choices, choice)
		}
		white := float64(p.white())
		fit, err := graph.Solve(ctx, p.levels(channel), grid, min(opt.Lambda1, 1)*white, choice.Lambda2*white, stage(done, 1))
		if err != nil {
			return nil, err
		}
		// A grey picture stored in colour is fitted once, for all three.
		for same := channel; same < min(p.channels, alphaChannel); same += len(names) {
			p.setLevels(same, fit)
		}
	}
	return choices, nil
}

// SURE is a mean over pixels and takes several fits, so a large picture's is taken on patches.
const patchCount, patchSide = 25, 96

func (p *Picture) choose(ctx context.Context, channel int, opt graph.Options) (lambda2, sigma float64, err error) {
	sample, seam := p, p.Rows
	if p.pixels() > 2*patchCount*patchSide*patchSide && min(p.Rows, p.Cols) >= patchSide {
		sample, seam = p.patches(), patchSide
	}
	grid, err := sample.grid(seam)
	if err != nil {
		return 0, 0, err
	}
	choice, err := graph.ChooseSURE(ctx, sample.levels(channel), grid, opt)
	return choice.Lambda2 / float64(p.white()), choice.Sigma / float64(p.white()), err
}

// patches returns squares from all over the picture, one above the other.
func (p *Picture) patches() *Picture {
	const across = 7 // shares no factor with patchCount, so no two patches have one column
	size := p.channels * p.depth
	stack := &Picture{Rows: patchCount * patchSide, Cols: patchSide, channels: p.channels, depth: p.depth}
	for k := range patchCount {
		top, left := k*(p.Rows-patchSide)/(patchCount-1), k*across%patchCount*(p.Cols-patchSide)/(patchCount-1)
		for row := top; row < top+patchSide; row++ {
			stack.pix = append(stack.pix, p.pix[row*p.stride()+left*size:][:patchSide*size]...)
		}
	}
	return stack
}

// grid joins neighbouring pixels within each band of the given number of rows.
// It leaves invisible pixels apart: their colour is arbitrary and must not
// bleed into the picture.
func (p *Picture) grid(band int) (*graph.Graph, error) {
	grid := graph.Grid(p.Rows, p.Cols)
	invisible := func(pixel int) bool { return p.alpha(pixel) == 0 }
	if band == p.Rows && !p.some(invisible) {
		return grid, nil
	}
	return graph.New(p.pixels(), slices.DeleteFunc(grid.Edges(), func(e [2]int) bool {
		return invisible(e[0]) || invisible(e[1]) || e[0]/(band*p.Cols) != e[1]/(band*p.Cols)
	}))
}

// levels returns a channel as whole numbers, whose sums the solver takes exactly.
func (p *Picture) levels(channel int) []float64 {
	y := make([]float64, p.pixels())
	for pixel := range y {
		y[pixel] = float64(p.sample(pixel, channel))
	}
	return y
}

// setLevels needs no clamp: a fit lies between zero and the largest datum.
func (p *Picture) setLevels(channel int, levels []float64) {
	for pixel, level := range levels {
		p.setSample(pixel, channel, int(math.Round(level)))
	}
}
