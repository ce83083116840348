package fusedlasso

import (
	"iter"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/picture"
)

// voxels are some channels of the planes that are fitted as one. A voxel's
// number runs along a row, then down the rows, then through the planes.
type voxels struct {
	file             *picture.File
	planes, channels []int
	first            *picture.Plane // all are alike
	extent           box
}

func newVoxels(file *picture.File, planes, channels []int) *voxels {
	first := file.Planes[planes[0]]
	return &voxels{file, planes, channels, first, box{size: [3]int{len(planes), first.Rows, first.Cols}}}
}

func (v *voxels) split(voxel int) (layer, pixel int) {
	return voxel / v.first.Pixels(), voxel % v.first.Pixels()
}

// unit returns the sample that a lambda of 1 stands for.
func (v *voxels) unit() float64 {
	if v.first.Type.HasWhite() {
		return v.first.Type.Full()
	}
	return 1
}

// fromBlack turns a sample into its distance from black, and back.
func (v *voxels) fromBlack(sample float64) float64 {
	if v.first.Model == picture.WhiteIsZero && v.first.Type.HasWhite() {
		return v.first.Type.Full() - sample
	}
	return sample
}

func (v *voxels) missing(voxel int) bool {
	layer, pixel := v.split(voxel)
	for _, c := range v.channels {
		if v.file.Planes[v.planes[layer]].Missing(c, pixel) {
			return true
		}
	}
	return false
}

func (v *voxels) at(m mix, voxel int) (sum float64) {
	layer, pixel := v.split(voxel)
	for k, c := range v.channels {
		sum += m.weights[k] * v.fromBlack(v.file.Planes[v.planes[layer]].Channels[c][pixel])
	}
	return sum
}

func (v *voxels) values(m mix, r region) []float64 {
	y := make([]float64, r.graph.Len())
	for node := range y {
		y[node] = v.at(m, r.voxel(node))
	}
	return y
}

// A box is a block of voxels: layers, rows and columns.
type box struct{ corner, size [3]int }

func (b box) count() int { return b.size[0] * b.size[1] * b.size[2] }

// within yields each voxel's number in b and in the whole.
func (b box) within(whole box) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := range b.count() {
			layer, row, col := b.corner[0]+i/b.size[2]/b.size[1], b.corner[1]+i/b.size[2]%b.size[1], b.corner[2]+i%b.size[2]
			if !yield(i, (layer*whole.size[1]+row)*whole.size[2]+col) {
				return
			}
		}
	}
}

// SURE is a mean over pixels and takes several fits, so a large picture's is
// taken on patches of 96 by 96 pixels, or on blocks of as many voxels.
const (
	patchCount, patchPixels = 25, 96 * 96
	samplePixels            = patchCount * patchPixels
)

// sample returns patches from all over b, or nil if it is small.
func (b box) sample() (patches []box) {
	if b.count() <= 2*samplePixels {
		return nil
	}
	patch := box{size: [3]int{1, 1, 1}}
	for axis := 0; patch.count() < patchPixels; axis = (axis + 1) % 3 {
		patch.size[axis] = min(patch.size[axis]+1, b.size[axis])
	}
	for k := range patchCount {
		// These share no factor with patchCount, so no two patches are in line.
		for axis, stride := range [3]int{11, 1, 7} {
			patch.corner[axis] = k * stride % patchCount * (b.size[axis] - patch.size[axis]) / (patchCount - 1)
		}
		patches = append(patches, patch)
	}
	return patches
}

// A region is a graph whose nodes are voxels.
type region struct {
	graph  *graph.Graph
	voxels []int // of each node; nil if every voxel is its own
}

func (r region) voxel(node int) int {
	if r.voxels == nil {
		return node
	}
	return r.voxels[node]
}

// join links the neighbours within each box, and leaves out missing voxels and any that are unwanted.
func (v *voxels) join(boxes []box, unwanted func(voxel int) bool) (r region, err error) {
	if size := v.extent.size; boxes[0] == v.extent && unwanted == nil && v.isComplete() {
		r.graph = graph.Grid3D(size[0], size[1], size[2])
		return r, r.graph.Err()
	}
	var edges [][2]int
	for _, b := range boxes {
		nodes := make([]int, b.count())
		for i, voxel := range b.within(v.extent) {
			if nodes[i] = -1; v.missing(voxel) || unwanted != nil && unwanted(voxel) {
				continue
			}
			nodes[i], r.voxels = len(r.voxels), append(r.voxels, voxel)
			for axis, stride := 2, 1; axis >= 0; axis, stride = axis-1, stride*b.size[axis] {
				if i/stride%b.size[axis] > 0 && nodes[i-stride] >= 0 {
					edges = append(edges, [2]int{nodes[i-stride], nodes[i]})
				}
			}
		}
	}
	r.graph, err = graph.New(len(r.voxels), edges)
	return r, err
}

func (v *voxels) isComplete() bool {
	for voxel := range v.extent.count() {
		if v.missing(voxel) {
			return false
		}
	}
	return true
}
