package fusedlasso

import (
	"cmp"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

const (
	// Texture is measured in square blocks of this side, of which there must be
	// at least fewestBlocks. Rows of blocks are passed over beyond mostBlocks.
	textureBlock             = 8
	fewestBlocks, mostBlocks = 100, 20_000
	// calmShare of the blocks are taken to hold little but noise.
	calmShare = 0.1
)

// discountTexture corrects a choice whose noise, taken from the differences
// between neighbours, has counted fur, grain and foliage in. Where there
// is texture few pixels fuse, and SURE's choice goes with the variance that it assumes.
func (v *voxels) discountTexture(m mix, choice graph.Choice) (lambda2, sigma float64) {
	if sigma := v.noiseUnderTexture(m); sigma > 0 && sigma < choice.Sigma {
		return choice.Lambda2 * (sigma / choice.Sigma) * (sigma / choice.Sigma), sigma
	}
	return choice.Lambda2, choice.Sigma
}

// roughness holds two estimates of a block's variance, which agree on independent noise.
type roughness struct {
	plain float64 // from differences between neighbours
	fine  float64 // from second differences along both axes, which texture hardly reaches
}

// noiseUnderTexture returns the noise's standard deviation, or 0 if it cannot tell.
//
// The fine estimate alone would miss most of a camera's noise, which is
// correlated. The calmest blocks show by how much.
func (v *voxels) noiseUnderTexture(m mix) float64 {
	type rated struct{ calm, ratio float64 }
	var blocks []rated
	down, across := (v.first.Rows-2)/textureBlock, (v.first.Cols-2)/textureBlock
	line, fine, rows := make([]roughness, max(across, 0)), 0.0, down*len(v.planes)
	for row := 0; row < rows; row += 1 + rows*across/mostBlocks {
		for i := range line {
			line[i] = v.roughnessAt(m, [3]int{row / down, row % down * textureBlock, i * textureBlock})
		}
		// A block is judged by those beside it, lest its own noise select it.
		for i := 1; i < len(line)-1; i++ {
			left, right := line[i-1], line[i+1]
			if calm := (left.plain + right.plain) / (left.fine + right.fine); line[i].fine > 0 && calm > 0 {
				blocks, fine = append(blocks, rated{calm, line[i].plain / line[i].fine}), fine+line[i].fine
			}
		}
	}
	if len(blocks) < fewestBlocks {
		return 0
	}
	slices.SortFunc(blocks, func(a, b rated) int { return cmp.Compare(a.calm, b.calm) })
	calmest := blocks[:int(calmShare*float64(len(blocks)))]
	slices.SortFunc(calmest, func(a, b rated) int { return cmp.Compare(a.ratio, b.ratio) })
	// Even these hold some texture, which only raises the ratio: hence the lower quartile.
	return math.Sqrt(max(calmest[len(calmest)/4].ratio, 1) * fine / float64(len(blocks)))
}

// roughnessAt measures the block at a corner. It is NaN if a pixel is missing.
func (v *voxels) roughnessAt(m mix, corner [3]int) (r roughness) {
	const side, count = textureBlock + 2, textureBlock * textureBlock
	var y [side * side]float64
	for i, voxel := range (box{corner, [3]int{1, side, side}}).within(v.extent) {
		if y[i] = v.at(m, voxel); v.missing(voxel) {
			y[i] = math.NaN()
		}
	}
	bend := func(i int) float64 { return y[i-1] - 2*y[i] + y[i+1] }
	for k := range count {
		i := (1+k/textureBlock)*side + 1 + k%textureBlock
		right, below, fine := y[i+1]-y[i], y[i+side]-y[i], bend(i-side)-2*bend(i)+bend(i+side)
		// The divisors are the sums of the squared coefficients.
		r.plain += (right*right + below*below) / 4 / count
		r.fine += fine * fine / 36 / count
	}
	return r
}
