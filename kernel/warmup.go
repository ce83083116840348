package kernel

import (
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/compiled"
)

// heartbeat is how often a slow stage of the first build prints a dot.
const heartbeat = 2 * time.Second

// warmUp fills Go's caches, and returns the go command that did. It is no
// failure that cells cannot be compiled, as the interpreter is there.
func warmUp(ctx context.Context, goCommand string, progress io.Writer) (string, error) {
	folder, err := os.MkdirTemp("", "fusepath-kernel-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	var session *compiled.Session
	fmt.Fprintln(progress, "Building what cells need. The first time takes a minute or two.")
	if reason := stage(progress, "1/2 the standard library", func() (err error) {
		session, err = compiled.New(ctx, goCommand, folder, os.Stdout, os.Stderr)
		return err
	}); reason != nil {
		if ctx.Err() == nil {
			fmt.Fprintln(progress, interpreterNotice(reason))
		}
		return goCommand, ctx.Err()
	}
	defer session.Close()
	if err := stage(progress, "2/2 fusepath and gonum", func() error { return session.WarmUp(ctx) }); err != nil {
		return "", fmt.Errorf("the library cannot be built for cells: %w", err)
	}
	return session.GoCommand(), nil
}

func stage(progress io.Writer, name string, work func() error) error {
	fmt.Fprintf(progress, "  %s ", name)
	done := make(chan error, 1)
	go func() { done <- work() }()
	for dots := time.Tick(heartbeat); ; {
		select {
		case <-dots:
			fmt.Fprint(progress, ".")
		case err := <-done:
			fmt.Fprintln(progress, map[bool]string{true: "done", false: "stopped"}[err == nil])
			return err
		}
	}
}
