package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestLonersAreTheDotsFarFromTheCrowd(t *testing.T) {
	c := newCrowd(vg.Point{X: 10 * crowdCell, Y: 10 * crowdCell})
	for i := range 1000 {
		c.add(float64(i)/1000, 0.05, 0)
	}
	want := []dot{{0.5, 0.5, 1}, {0.51, 0.5, 0}, {1, 1, 2}}
	for _, d := range append(want, dot{0.5, 0.15, 0}) {
		c.add(d.x, d.y, d.shade)
	}
	if got := c.loners(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
