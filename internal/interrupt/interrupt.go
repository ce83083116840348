// Package interrupt lets a notebook's stop button reach library calls that
// take no context argument.
package interrupt

import (
	"context"
	"sync/atomic"
)

var running atomic.Pointer[context.Context]

// Context returns the context of the notebook cell that is running, or
// context.Background outside a cell.
func Context() context.Context {
	if ctx := running.Load(); ctx != nil {
		return *ctx
	}
	return context.Background()
}

// Set makes Context return ctx until restore is called.
func Set(ctx context.Context) (restore func()) {
	previous := running.Swap(&ctx)
	return func() { running.Store(previous) }
}
