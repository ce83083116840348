package kernel

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/assist"
	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled"
	"github.com/fusepath/fusepath/kernel/internal/interpreted"
	"github.com/fusepath/fusepath/kernel/internal/render"
	"github.com/fusepath/fusepath/kernel/internal/special"
)

// closingTime is how long the end of the kernel waits for a cell that has been interrupted.
const closingTime = 2 * time.Second

// An engine chooses a way to run cells, while the kernel already answers Jupyter.
type engine struct {
	Options
	life   context.Context
	end    context.CancelFunc
	folder string
	idle   chan struct{} // holds a token once the session has started, while nobody uses it

	session  special.Session
	compiled *compiled.Session // nil if cells are interpreted
	reason   error             // why they are, until the user has been told
}

func newEngine(opt Options) *engine {
	e := &engine{Options: opt, idle: make(chan struct{}, 1)}
	e.life, e.end = context.WithCancel(context.Background())
	if opt.Interpret {
		e.reason = errors.New("the kernel was installed so")
	} else {
		e.folder, e.reason = os.MkdirTemp("", "fusepath-kernel-")
	}
	return e
}

func (e *engine) start() {
	defer e.release()
	if e.reason == nil {
		if e.compiled, e.reason = compiled.New(e.life, e.Go, e.folder, os.Stdout, os.Stderr); e.reason == nil {
			e.session = e.compiled
			return
		}
	}
	e.compiled, e.session = nil, interpreted.New(os.Stdout, os.Stderr)
}

func (e *engine) release() { e.idle <- struct{}{} }

func (e *engine) close() {
	e.end()
	select {
	case <-e.idle:
		if e.compiled != nil {
			e.compiled.Close()
		}
	case <-time.After(closingTime): // the worker ends when it finds the kernel gone
	}
	os.RemoveAll(e.folder)
}

func interpreterNotice(reason error) string {
	return fmt.Sprintf("Cells are interpreted, because %v. The interpreter is slow, has only fusepath, "+
		"parts of gonum and the standard library, and refuses some valid Go.", reason)
}

func (e *engine) Run(ctx context.Context, code string, page render.Page) (render.Bundle, error) {
	stopWaiting := page.Wait("Preparing the compiler. The next time will be quick.")
	select {
	case <-e.idle:
		defer e.release()
		stopWaiting()
	case <-ctx.Done():
		stopWaiting()
		return nil, &cell.Error{Kind: cell.Interrupted, Message: "the cell was interrupted before it ran"}
	}
	if e.reason != nil {
		fmt.Fprintln(os.Stderr, interpreterNotice(e.reason))
		e.reason = nil
	}
	return special.Run(ctx, e.session, code, page)
}

func (e *engine) Complete(code string, cursor int) ([]assist.Match, int) {
	<-e.idle
	defer e.release()
	return special.Complete(e.session, code, cursor)
}

func (e *engine) Inspect(code string, cursor int) string {
	<-e.idle
	defer e.release()
	return special.Inspect(e.session, code, cursor)
}

func (*engine) Completeness(code string) string { return special.Completeness(code) }
