package changepoint

import (
	"math"
	"slices"
)

// A stretch is rows over which the noise keeps its size, as spread gives it.
type stretch struct {
	start, end         int
	typical, deviation float64
}

// noiseStretches takes the sizes of the differences between neighbours, and their deviation.
func noiseStretches(sizes []float64, overall float64) []stretch {
	var stretches []stretch
	start := 0
	for _, end := range stretchEnds(sizes, overall) {
		typical, deviation := spread(sizes[start:end])
		deviation = max(deviation, quietestShare*overall)
		stretches, start = append(stretches, stretch{start, end, max(typical, deviation), deviation}), end
	}
	// A block in doubt goes to the louder side, where it can do no harm.
	for k := 1; k < len(stretches); k++ {
		a, b := &stretches[k-1], &stretches[k]
		if a.deviation > b.deviation {
			a.end = min(a.end+noiseBlock, b.end)
		} else {
			a.end = max(a.end-noiseBlock, a.start)
		}
		b.start = a.end
	}
	return stretches
}

// stretchEnds finds the changes in the sizes.
func stretchEnds(sizes []float64, overall float64) []int {
	blocks := len(sizes) / noiseBlock
	if blocks < 4 {
		return []int{len(sizes)}
	}
	loudness, ties, silent := make([]float64, blocks), 0, 0
	for b := range loudness {
		for _, size := range sizes[b*noiseBlock:][:noiseBlock] {
			loudness[b] += math.Sqrt(size / (size + 2*overall)) // bounded, so that a jump has little say
			if size == 0 {
				ties++
			}
		}
		if loudness[b] == 0 {
			silent += noiseBlock
		}
	}
	variance := 0.0
	for b := 1; b < blocks; b++ {
		variance += (loudness[b] - loudness[b-1]) * (loudness[b] - loudness[b-1]) / float64(2*blocks-2)
	}
	// Rare events cluster by chance. Unlike noise beside a long rest, they mostly tie even where they happen.
	if 4*ties > 3*len(sizes) && 2*(ties-silent) > len(sizes)-silent {
		return []int{len(sizes)}
	}
	const gaussianVariance = 0.25 // of a block's loudness, which few blocks may understate
	var ends []int
	for _, r := range Partition(loudness, nil, every(blocks), stretchPerLog*max(variance, gaussianVariance)*math.Log(float64(len(sizes)))) {
		ends = append(ends, r.End*noiseBlock)
	}
	ends[len(ends)-1] = len(sizes)
	return ends
}

// spread takes the sizes of Gaussian values, and returns their deviation as the
// median of those that are not 0 gives it, and as all but the largest give it.
// The two differ for coarse values, which often tie.
func spread(sizes []float64) (typical, deviation float64) {
	const medianOfGaussian, cutoff = 0.6745, 3.5
	typical = medianOfPositive(sizes) / medianOfGaussian
	if typical == 0 {
		return 0, 0
	}
	var squares, count float64
	for _, size := range sizes {
		if z := size / typical; z <= cutoff {
			squares, count = squares+z*z, count+1
		}
	}
	return typical, typical * math.Sqrt(squares/count)
}

// medianOfPositive takes an even sample of them, and returns 0 if there are none.
func medianOfPositive(values []float64) float64 {
	count := 0
	for _, v := range values {
		if v > 0 {
			count++
		}
	}
	if count == 0 {
		return 0
	}
	sample, stride, wait := make([]float64, 0, min(count, sampleSize)), count/sampleSize|1, 0
	for _, v := range values {
		if v > 0 {
			if wait--; wait < 0 {
				sample, wait = append(sample, v), stride-1
			}
		}
	}
	slices.Sort(sample)
	return sample[(len(sample)-1)/2]
}
