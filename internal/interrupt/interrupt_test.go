package interrupt

import (
	"context"
	"testing"
)

func TestContextFollowsTheRunningCell(t *testing.T) {
	cell, cancel := context.WithCancel(context.Background())
	restore := Set(cell)
	cancel()
	if Context().Err() == nil {
		t.Error("the cell was interrupted, but Context is not done")
	}
	restore()
	if Context() != context.Background() {
		t.Error("outside a cell, Context is not context.Background")
	}
}
