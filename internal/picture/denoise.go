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
	grid, err := p.grid()
	if err != nil {
		return nil, err
	}
	names := []string{"grey"}
	if p.hasColour() {
		names = []string{"red", "green", "blue"}
	}
	var choices []Choice
	white := float64(p.white())
	for channel, name := range names {
		// stage reports a call's progress as the part of this channel's work from start to end.
		stage := func(start, end float64) graph.Options {
			return graph.Options{Progress: func(fraction float64) {
				if opt.Progress != nil {
					opt.Progress((float64(channel) + start + fraction*(end-start)) / float64(len(names)))
				}
			}}
		}
		y, lambda2, done := p.levels(channel), 0.0, 0.0
		if opt.Lambda2 != nil {
			lambda2 = min(*opt.Lambda2, float64(len(y))) * white // any more fuses nothing further, and may overflow
		} else {
			done = 0.7
			choice, err := graph.ChooseSURE(ctx, y, grid, stage(0, done))
			if err != nil {
				return nil, err
			}
			lambda2 = choice.Lambda2
			choices = append(choices, Choice{name, lambda2 / white, choice.Sigma / white})
		}
		fit, err := graph.Solve(ctx, y, grid, min(opt.Lambda1, 1)*white, lambda2, stage(done, 1))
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

// grid joins neighbouring pixels, but not invisible ones: their colour is
// arbitrary and must not bleed into the picture.
func (p *Picture) grid() (*graph.Graph, error) {
	grid := graph.Grid(p.Rows, p.Cols)
	invisible := func(pixel int) bool { return p.alpha(pixel) == 0 }
	if !p.some(invisible) {
		return grid, nil
	}
	return graph.New(p.pixels(), slices.DeleteFunc(grid.Edges(), func(e [2]int) bool { return invisible(e[0]) || invisible(e[1]) }))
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
