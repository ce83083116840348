package main

import (
	"math"
	"testing"
)

func TestScoresOfChanges(t *testing.T) {
	// One person marks 48 and one nothing. Of 0, 50 and 80, two match a mark.
	f1, covering := scoreChanges([]int{0, 50, 80}, [][]int{{48}, {}}, 100)
	if want := (0.48*48/50 + 0.52*30/52 + 0.5) / 2; math.Abs(f1-0.8) > 1e-12 || math.Abs(covering-want) > 1e-12 {
		t.Errorf("F1 %v and covering %v, want 0.8 and %v", f1, covering, want)
	}
}
