// Package parallel runs independent tasks on all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls task(0) to task(n-1), on as many goroutines as there are cores, and
// waits for them. Once ctx is done it starts no more and returns ctx's error.
// A single task runs on the caller's goroutine.
func For(ctx context.Context, n int, task func(i int)) error {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	var others sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return ctx.Err()
}

// Spans cuts 0..n into half-open spans of the given size and runs task on each,
// as For does. The cuts do not depend on the number of cores.
func Spans(ctx context.Context, n, size int, task func(start, end int)) error {
	return For(ctx, (n+size-1)/size, func(i int) { task(i*size, min((i+1)*size, n)) })
}
