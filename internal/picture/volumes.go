package picture

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// An axis is a way through a stack: Z for depth, T for time, C for channels, Q for unknown.
type axis struct {
	name byte
	size int
}

// planeCount returns the product of the sizes, or 0 if that is not a possible number of pages.
func planeCount(axes []axis) int {
	count := 1
	for _, a := range axes {
		if a.size < 1 || a.size > maxPages/count {
			return 0
		}
		count *= a.size
	}
	return count
}

// addVolumes groups planes along depth, or else time, or else the fastest axis
// that is not of channels. places gives the plane at each index of the array.
func (f *File) addVolumes(axes []axis, places map[int]int) {
	rank := func(a axis) int {
		if a.size == 1 || a.name == 'C' {
			return 0
		}
		return 2 + strings.IndexByte("TZ", a.name)
	}
	depth, depthStride, stride := axis{size: 1}, 1, 1
	for _, a := range slices.Backward(axes) {
		if rank(a) > rank(depth) {
			depth, depthStride = a, stride
		}
		stride *= a.size
	}
	f.Depth = cmp.Or(f.Depth, map[byte]string{'Z': "slice", 'T': "time point"}[depth.name])
	volumeAt := map[int]int{}
	for _, index := range slices.Sorted(maps.Keys(places)) {
		top := index - index/depthStride%depth.size*depthStride
		if _, started := volumeAt[top]; !started {
			volumeAt[top], f.Volumes = len(f.Volumes), append(f.Volumes, nil)
		}
		f.Volumes[volumeAt[top]] = append(f.Volumes[volumeAt[top]], places[index])
	}
}

// settleVolumes stacks the planes that no metadata has placed, and cuts volumes where their planes differ.
func (f *File) settleVolumes() {
	placed := make([]bool, len(f.Planes))
	for _, i := range slices.Concat(f.Volumes...) {
		placed[i] = true
	}
	var rest []int
	for i := range placed {
		if !placed[i] {
			rest = append(rest, i)
		}
	}
	var volumes [][]int
	for _, volume := range append(f.Volumes, rest) {
		for k, i := range volume {
			if k == 0 || !f.Planes[i].isLike(f.Planes[volume[k-1]]) {
				volumes = append(volumes, nil)
			}
			volumes[len(volumes)-1] = append(volumes[len(volumes)-1], i)
		}
	}
	f.Volumes, f.Depth = volumes, cmp.Or(f.Depth, "page")
}
