package fusedlasso

import "testing"

func TestPatchesReachAllOverALargePictureAndStayInside(t *testing.T) {
	for _, size := range [][3]int{{1, 800, 600}, {1, 3, 200_000}, {60, 100, 100}, {3, 500, 500}} {
		patches, low, high := box{size: size}.sample(), size, [3]int{}
		for _, patch := range patches {
			if patch.count() < patchPixels || patch.count() > 2*patchPixels {
				t.Errorf("%v: a patch of %v", size, patch.size)
			}
			for axis := range size {
				low[axis], high[axis] = min(low[axis], patch.corner[axis]), max(high[axis], patch.corner[axis]+patch.size[axis])
			}
		}
		if len(patches) != patchCount || low != [3]int{} || high != size {
			t.Errorf("%v: %d patches from %v to %v", size, len(patches), low, high)
		}
	}
}
