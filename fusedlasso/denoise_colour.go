package fusedlasso

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/internal/picture"
)

// A mix is a weighted sum of channels that is fitted as one picture. The mixes
// of a set are orthogonal, so independent noise stays independent. Their weights
// are whole, so that sums of integer samples are exact.
type mix struct {
	name    string
	weights []float64
}

var (
	primaries = []mix{{"red", []float64{1, 0, 0}}, {"green", []float64{0, 1, 0}}, {"blue", []float64{0, 0, 1}}}
	// A photograph's detail is nearly all in its brightness, so the differences bear much stronger smoothing.
	opponents = []mix{{"brightness", []float64{1, 1, 1}}, {"red-blue", []float64{1, 0, -1}}, {"green-magenta", []float64{-1, 2, -1}}}
)

// gain returns the factor by which the mix enlarges independent noise.
func (m mix) gain() float64 {
	if m.name == "grey" { // its channels are copies, and so is their noise
		return floats.Sum(m.weights)
	}
	return floats.Norm(m.weights, 2)
}

// spread adds the fit of the mix to the channels that it was made of.
func (m mix) spread(fit []float64, channels [][]float64) {
	squares := floats.Dot(m.weights, m.weights)
	for c, weight := range m.weights {
		for node, value := range fit {
			channels[c][node] += value * weight / squares
		}
	}
}

// mixes returns the pictures to fit.
func (v *voxels) mixes() []mix {
	switch {
	case len(v.channels) == 1:
		return []mix{{channelName(v.first, v.channels[0]), []float64{1}}}
	case v.isGrey():
		return []mix{{"grey", opponents[0].weights}}
	case v.detail(primaries) < v.detail(opponents): // as where each channel shows its own stain
		return primaries
	}
	return opponents
}

func channelName(p *picture.Plane, c int) string {
	switch {
	case p.Model == picture.RGB && c < len(primaries):
		return primaries[c].name
	case len(p.Channels) == 1+min(p.Alpha, 1):
		return "grey"
	}
	return fmt.Sprint("channel ", c+1)
}

func (v *voxels) isGrey() bool {
	return !slices.ContainsFunc(v.planes, func(i int) bool {
		channels := v.file.Planes[i].Channels
		return !floats.Same(channels[0], channels[1]) || !floats.Same(channels[1], channels[2])
	})
}

// detailBlock is the side of the blocks in which detail is measured. Their means
// keep an eighth of the noise, and most edges.
const detailBlock = 8

// detail returns the total variation of the mixes, at a coarse scale. It is what
// the fit pays for, so the set of mixes with less of it is fitted more closely.
func (v *voxels) detail(mixes []mix) (total float64) {
	rows, cols := v.first.Rows, v.first.Cols
	side := max(min(detailBlock, min(rows, cols)/4), 1)
	across := cols / side
	for layer := range v.planes {
		for _, m := range mixes {
			sums := make([]float64, rows/side*across)
			for i := range sums {
				for _, voxel := range (box{[3]int{layer, i / across * side, i % across * side}, [3]int{1, side, side}}).within(v.extent) {
					if sums[i] += v.at(m, voxel); v.missing(voxel) {
						sums[i] = math.NaN()
					}
				}
				for _, neighbour := range [2]int{i - min(i%across, 1), i - min(i/across, 1)*across} {
					if step := math.Abs(sums[i] - sums[neighbour]); step > 0 {
						total += step / m.gain()
					}
				}
			}
		}
	}
	return total
}
