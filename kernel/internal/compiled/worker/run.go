package worker

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/compiled/hook"
	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
)

const (
	// patience is how long an interrupted cell has to stop. One that is blocked,
	// or inside a package that takes no context, is then left behind.
	patience = time.Second
	// maxFrames is more than a reader wants of a stack.
	maxFrames = 64
)

// A run is one execution of a cell.
type run struct {
	hook.Cell
	ctx    context.Context // ends only by an interrupt, so that goroutines outlive their cell
	cancel context.CancelFunc
	active atomic.Int32 // its guarded goroutines
}

func newRun() *run {
	r := new(run)
	r.ctx, r.cancel = context.WithCancel(context.Background())
	return r
}

func (r *run) interrupt() {
	r.Stopped.Set()
	r.cancel()
}

func (w *worker) execute(r *run, plugins message.Run) message.Event {
	statements, err := load(plugins)
	if err != nil {
		return message.Event{Failure: &message.Failure{Message: err.Error()}, Steps: -1}
	}
	if statements == nil {
		return message.Event{}
	}
	if hook.SetContext != nil {
		defer hook.SetContext(r.ctx)()
	}
	done := make(chan message.Event, 1)
	r.active.Add(1)
	go func() {
		event := message.Event{Failure: &message.Failure{Message: "the cell called runtime.Goexit"}}
		defer func() { done <- event; r.active.Add(-1) }()
		r.Result = func(values ...any) { event.Result = w.render(values...) }
		event.Failure = w.protect(r, func() { statements(&r.Cell) })
	}()
	var event message.Event
	select {
	case event = <-done:
		done <- event
	case <-r.ctx.Done():
	}
	if r.ctx.Err() != nil {
		event = message.Event{Failure: r.stop(done)}
	}
	event.Steps = int(r.Steps.Load())
	return event
}

// stop has loops in functions poll until the run's goroutines have ended, or patience has.
func (r *run) stop(done <-chan message.Event) *message.Failure {
	hook.Interrupting.Set()
	defer hook.Interrupting.Clear()
	for deadline := time.Now().Add(patience); r.active.Load() > 0 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	stopped := &message.Failure{Cause: message.Interrupt, Message: "the cell was interrupted"}
	select {
	case event := <-done:
		if event.Failure != nil {
			stopped.Frames = event.Failure.Frames
		}
	default:
		stopped.Message += "; a statement that is blocked or inside another package cannot be stopped, and was left behind"
	}
	return stopped
}

// protect calls body on behalf of a run, and turns its panic into a failure.
func (w *worker) protect(r *run, body func()) (failed *message.Failure) {
	id := goroutineID()
	w.goroutines.Store(id, r)
	defer w.goroutines.Delete(id)
	defer func() {
		switch value := recover().(type) {
		case nil:
		case hook.Interrupt:
			failed = &message.Failure{Cause: message.Interrupt, Frames: frames()}
		case failure:
			failed = &message.Failure{Cause: message.Error, Message: string(value), Frames: frames()}
		default:
			failed = &message.Failure{Cause: message.Panic, Message: fmt.Sprint(value), Frames: frames()}
		}
	}()
	body()
	return nil
}

func frames() (stack []message.Frame) {
	callers := make([]uintptr, maxFrames)
	for next := runtime.CallersFrames(callers[:runtime.Callers(0, callers)]); ; {
		frame, more := next.Next()
		stack = append(stack, message.Frame{Function: frame.Function, File: frame.File, Line: frame.Line})
		if !more {
			return stack
		}
	}
}

// goroutineID reads the number in "goroutine 12 [running]:".
func goroutineID() string {
	var header [32]byte
	return strings.Fields(string(header[:runtime.Stack(header[:], false)]))[1]
}
