package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/fusepath/fusepath/internal/atomicfile"
)

// farewellTime is how long a stopped command waits for a blocked stderr to take its last line.
const farewellTime = 200 * time.Millisecond

// supervise runs a command and returns the status to exit with at once.
//
// The command's files keep their temporary names until it has returned. So a
// signal need not wait for the work to notice it: the files are removed, and
// the process ends under the work. Further signals are caught, and change nothing.
func supervise(command func(context.Context, *terminal) int) int {
	stops := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		stops = append(stops, syscall.SIGHUP)
	}
	ctx, _ := signal.NotifyContext(context.Background(), stops...)
	signal.Ignore(syscall.SIGPIPE)

	files, finished := atomicfile.Hold(), make(chan int, 1)
	stdout := standardOutput{os.Stdout, make(chan struct{}, 1)}
	term := &terminal{stdin: os.Stdin, stdout: stdout, stderr: os.Stderr}
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				files.Discard()
				panic(cause)
			}
		}()
		finished <- command(ctx, term)
	}()
	select {
	case <-stdout.unwanted:
		files.Discard()
		return exitClosedPipe
	case status := <-finished:
		if ctx.Err() == nil {
			return max(status, exitStatus(files.Commit(), term.stderr))
		}
	case <-ctx.Done():
	}
	files.Discard()
	said := make(chan struct{})
	go func() {
		term.lastWord("interrupted")
		close(said)
	}()
	select {
	case <-said:
	case <-time.After(farewellTime):
	}
	return exitInterrupted
}

// standardOutput outlives its reader: once the pipe is closed it drops what it
// is given if there are files to finish, and otherwise ends the command.
type standardOutput struct {
	file     *os.File
	unwanted chan struct{}
}

func (s standardOutput) Fd() uintptr { return s.file.Fd() }

func (s standardOutput) Write(data []byte) (int, error) {
	if n, err := s.file.Write(data); !atomicfile.IsClosedPipe(err) {
		return n, err
	}
	if !filesAskedFor.Load() {
		s.unwanted <- struct{}{}
		select {} // the process is ending
	}
	return len(data), nil
}
