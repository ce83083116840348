package shrink

import (
	"math"
	"testing"
)

func TestSoft(t *testing.T) {
	for _, c := range [][3]float64{{3, 1, 2}, {-3, 1, -2}, {-0.5, 1, 0}, {-1, 1, 0}, {-2, 0, -2}} {
		if got := Soft(c[0], c[1]); math.Float64bits(got) != math.Float64bits(c[2]) {
			t.Errorf("Soft(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}
