package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestSpansCoverEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, n)
		err := Spans(t.Context(), n, 7, func(start, end int) {
			for i := start; i < end; i++ {
				visits[i]++
			}
		})
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("n = %d: visits %v, error %v", n, visits, err)
		}
	}
}

func TestForStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var started atomic.Int64
	err := For(ctx, 1_000_000, func(int) { started.Add(1); cancel() })
	if !errors.Is(err, context.Canceled) || started.Load() > int64(runtime.GOMAXPROCS(0)) {
		t.Errorf("%d tasks started, error %v", started.Load(), err)
	}
}
