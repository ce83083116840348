package fusedlasso

// Registering, stitching and masking fill parts of a picture with one value.
// Those have no noise, and would hide that of the rest.
const (
	// Padding is sought in square blocks of this side, which noise hardly ever leaves constant.
	paddingBlock = 4
	// Less padding than this share of the blocks moves the estimate of the noise little. If
	// less than leastClear are free of it, the picture is print or a drawing on a plain ground.
	leastPadding, leastClear = 0.03, 0.1
)

// padding returns a test for the voxels whose block has any padding, or nil if there is none to speak of.
func (v *voxels) padding() func(voxel int) bool {
	rows, cols := v.first.Rows, v.first.Cols
	down, across := (rows+paddingBlock-1)/paddingBlock, (cols+paddingBlock-1)/paddingBlock
	blocks := len(v.planes) * down * across
	// holds reports whether the block has a pixel that has the colour, or one that has not.
	holds := func(block int, colour [3]float64, same bool) bool {
		top, left := block/across%down*paddingBlock, block%across*paddingBlock
		for row := top; row < min(top+paddingBlock, rows); row++ {
			for col := left; col < min(left+paddingBlock, cols); col++ {
				if (v.colourAt(block/across/down, row*cols+col) == colour) == same {
					return true
				}
			}
		}
		return false
	}
	var fill [3]float64
	constant := map[[3]float64]int{}
	for block := range blocks {
		layer, row, col := block/across/down, block/across%down*paddingBlock, block%across*paddingBlock
		isWhole := row+paddingBlock <= rows && col+paddingBlock <= cols
		if colour := v.colourAt(layer, row*cols+col); isWhole && !v.missing((layer*rows+row)*cols+col) && !holds(block, colour, false) {
			if constant[colour]++; constant[colour] > constant[fill] {
				fill = colour
			}
		}
	}
	if float64(constant[fill]) < leastPadding*float64(blocks) {
		return nil
	}
	padded, others := make([]bool, blocks), 0
	for block := range padded {
		if padded[block] = holds(block, fill, true); !padded[block] {
			others++
		}
	}
	if float64(others) < leastClear*float64(blocks) {
		return nil
	}
	return func(voxel int) bool {
		layer, pixel := v.split(voxel)
		return padded[(layer*down+pixel/cols/paddingBlock)*across+pixel%cols/paddingBlock]
	}
}

func (v *voxels) colourAt(layer, pixel int) (colour [3]float64) {
	for k, c := range v.channels {
		colour[k] = v.file.Planes[v.planes[layer]].Channels[c][pixel]
	}
	return colour
}

// noiseSample returns the part of the whole on which lambda2 is chosen.
func (v *voxels) noiseSample(whole region) (region, error) {
	padding := v.padding()
	if boxes := v.extent.sample(); boxes != nil {
		if sample, err := v.join(boxes, padding); err != nil || sample.graph.Len() >= samplePixels/4 {
			return sample, err
		}
	}
	// The picture is small, or most of it is missing.
	if padding != nil {
		if sample, err := v.join([]box{v.extent}, padding); err != nil || sample.graph.Len() > 0 {
			return sample, err
		}
	}
	return whole, nil
}
