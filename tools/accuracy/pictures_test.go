package main

import (
	"math"
	"testing"
)

func TestPSNRPoolsTheChannels(t *testing.T) {
	// One sample in four is off by 51, so the root mean square error is a tenth of white.
	if got := psnr([][]float64{{51, 0}, {0, 0}}, [][]float64{{0, 0}, {0, 0}}); math.Abs(got-20) > 1e-9 {
		t.Errorf("got %v dB, want 20", got)
	}
}
