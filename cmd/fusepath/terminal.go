package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A terminal holds a command's streams: results go to stdout, all else to stderr.
type terminal struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	mu  sync.Mutex
	bar *progressbar.ProgressBar // nil unless one is showing
}

// warnf prints one line on stderr, above any progress bar.
func (t *terminal) warnf(format string, args ...any) {
	defer t.hideBar()()
	fmt.Fprintf(t.stderr, "fusepath: "+format+"\n", args...)
}

// lastWord prints a line after which no bar or warning is shown.
func (t *terminal) lastWord(line string) {
	t.hideBar()
	fmt.Fprintln(t.stderr, "fusepath:", line)
}

// hideBar erases any progress bar and holds it back, so that lines can be printed.
func (t *terminal) hideBar() (release func()) {
	t.mu.Lock()
	if t.bar != nil {
		_ = t.bar.Clear()
	}
	return t.mu.Unlock
}

// progress starts a bar if stderr is a terminal. update takes the fraction
// done and is safe for concurrent use; done erases the bar.
func (t *terminal) progress(label string) (update func(fraction float64), done func()) {
	if !isTerminal(t.stderr) {
		return func(float64) {}, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(t.stderr),
		progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionClearOnFinish(),
	)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.bar = bar
	update = func(fraction float64) {
		t.mu.Lock()
		defer t.mu.Unlock()
		_ = bar.Set(int(steps * min(max(fraction, 0), 1)))
	}
	done = func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		_ = bar.Finish()
		t.bar = nil
	}
	return update, done
}

func isTerminal(stream any) bool {
	file, ok := stream.(interface{ Fd() uintptr })
	return ok && term.IsTerminal(int(file.Fd()))
}
