// Package process starts other programs so that they can be stopped whole.
package process

import (
	"context"
	"os/exec"
	"time"
)

// drain is how long to wait for output that a program's own children hold open.
const drain = time.Second

// Command is exec.CommandContext, except that the end of ctx also stops the
// program's children, and that an interrupt signal for the kernel does not reach it.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.WaitDelay = drain
	isolate(cmd)
	return cmd
}
