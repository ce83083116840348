package worker

import (
	"context"
	"fmt"
	"reflect"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/compiled/hook"
	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
)

// owner returns the run that started the calling goroutine, or nil if a package did.
func (w *worker) owner() *run {
	owner, _ := w.goroutines.Load(goroutineID())
	r, _ := owner.(*run)
	return r
}

// Poll spares the goroutines of packages, where a panic would end the process.
func (w *worker) Poll() {
	if r := w.owner(); r != nil && r.Stopped.Load() {
		panic(hook.Interrupt{})
	}
}

func (w *worker) Sleep(d time.Duration) {
	timer := time.NewTimer(d)
	select {
	case <-timer.C:
	case <-w.running.Load().ctx.Done():
		w.Poll()
		<-timer.C
	}
}

func (w *worker) Bind(value any) any {
	r := w.owner()
	if r == nil || value == nil {
		return value
	}
	if ctx, ok := value.(context.Context); ok {
		return r.bind(ctx)
	}
	options := reflect.New(reflect.TypeOf(value)).Elem()
	options.Set(reflect.ValueOf(value))
	if field := options.FieldByName("Context"); !field.IsNil() {
		field.Set(reflect.ValueOf(r.bind(field.Interface().(context.Context))))
	}
	return options.Interface()
}

func (r *run) bind(given context.Context) context.Context {
	if given.Done() == nil { // the usual case, which then leaves nothing to free
		return withValues{r.ctx, given}
	}
	ctx, cancel := context.WithCancel(given)
	stop := context.AfterFunc(r.ctx, cancel)
	context.AfterFunc(ctx, func() { stop() })
	return ctx
}

// withValues is one context's life with another's values.
type withValues struct {
	context.Context
	values context.Context
}

func (c withValues) Value(key any) any { return c.values.Value(key) }

func (w *worker) Go(body func(started func())) {
	// The go statement's operands are evaluated in the new goroutine, so a panic there is sent back.
	outcome := make(chan any, 1)
	go w.Guard(func() {
		started := false
		defer func() {
			if !started {
				outcome <- recover()
			}
		}()
		body(func() { started = true; outcome <- nil })
	})()
	if value := <-outcome; value != nil {
		panic(value)
	}
}

func (w *worker) Guard(body func()) func() {
	r := w.owner()
	if r == nil {
		r = w.running.Load()
	}
	return func() {
		r.active.Add(1)
		defer r.active.Add(-1)
		if failed := w.protect(r, body); failed != nil && failed.Cause != message.Interrupt {
			fmt.Fprintln(w.stderr, "panic in a goroutine:", failed.Message)
		}
	}
}
