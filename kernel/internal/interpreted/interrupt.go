package interpreted

import (
	"context"
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

const (
	// anyRun stands for the run of a function body, which outlives its cell.
	anyRun = -1
	// maxFrames bounds the native stack, because Go cannot recover from its
	// overflow. An interpreted call takes two frames or more.
	maxFrames = 10_000
)

// takesContext reports whether a function has a context as an argument, or as
// the field Context of its options.
func takesContext(f reflect.Type) bool {
	return slices.ContainsFunc(slices.Collect(f.Ins()), func(t reflect.Type) bool {
		return t == reflect.TypeFor[context.Context]() || holdsContexts(t)
	})
}

func holdsContexts(options reflect.Type) bool {
	if options.Kind() != reflect.Slice || options.Elem().Kind() != reflect.Struct {
		return false
	}
	field, ok := options.Elem().FieldByName("Context")
	return ok && field.Type == reflect.TypeFor[context.Context]()
}

// interruptible wraps such a function, so that an interrupt cancels it whatever
// context the cell passed, and so that a panic in a callback fails only the cell.
func (s *Session) interruptible(f reflect.Value) reflect.Value {
	return reflect.MakeFunc(f.Type(), func(args []reflect.Value) []reflect.Value {
		r := s.running.Load()
		for _, slot := range contextSlots(args) {
			if given, ok := slot.Interface().(context.Context); ok {
				ctx, cancel := context.WithCancel(given)
				defer cancel()
				defer context.AfterFunc(r.ctx, cancel)()
				slot.Set(reflect.ValueOf(ctx))
			}
		}
		var failure atomic.Pointer[cell.Error]
		for i, arg := range args {
			args[i] = withGuardedCallbacks(arg, &failure)
		}
		call := f.Call
		if f.Type().IsVariadic() {
			call = f.CallSlice
		}
		results := call(args)
		s.stopIfInterrupted(r)
		if failure.Load() != nil {
			panic(failure.Load())
		}
		return results
	})
}

// withGuardedCallbacks copies options, and has each callback in them keep the
// first panic for later: on a solver's own goroutine it would end the kernel.
func withGuardedCallbacks(v reflect.Value, failure *atomic.Pointer[cell.Error]) reflect.Value {
	switch t := v.Type(); {
	case t.Kind() == reflect.Func && t.NumOut() == 0 && !t.IsVariadic() && !v.IsNil():
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			failure.CompareAndSwap(nil, protect(func() error { v.Call(args); return nil }))
			return nil
		})
	case holdsContexts(t):
		guarded := reflect.Zero(t)
		for _, options := range v.Seq2() {
			guarded = reflect.Append(guarded, withGuardedCallbacks(options, failure))
		}
		return guarded
	case t.Kind() == reflect.Struct:
		guarded := reflect.New(t).Elem()
		guarded.Set(v)
		for field, value := range v.Fields() {
			if field.IsExported() {
				guarded.FieldByIndex(field.Index).Set(withGuardedCallbacks(value, failure))
			}
		}
		return guarded
	}
	return v
}

// contextSlots replaces the arguments that carry contexts by copies, and
// returns those contexts in a form that can be set.
func contextSlots(args []reflect.Value) (slots []reflect.Value) {
	for i, arg := range args {
		switch {
		case arg.Type() == reflect.TypeFor[context.Context]():
			args[i] = reflect.New(arg.Type()).Elem()
			args[i].Set(arg)
			slots = append(slots, args[i])
		case holdsContexts(arg.Type()):
			args[i] = reflect.AppendSlice(reflect.Zero(arg.Type()), arg)
			for _, options := range args[i].Seq2() {
				slots = append(slots, options.FieldByName("Context"))
			}
		}
	}
	return slots
}

func (s *Session) stopIfInterrupted(r *run) {
	if r.ctx.Err() != nil && isProtected() {
		panic(interrupted())
	}
}

// tick starts each turn of a loop. yaegi's own cancellation is of no use: after
// it, every closure made earlier silently returns zeros.
func (s *Session) tick(id int) {
	r := s.running.Load()
	if id != anyRun && id != r.id { // a statement that was left behind has woken
		panic(interrupted())
	}
	s.stopIfInterrupted(r)
}

// enter starts each call of an interpreted function.
func (s *Session) enter() {
	s.tick(anyRun)
	if s.calls.Add(1)%1024 == 0 && runtime.Callers(maxFrames, make([]uintptr, 1)) > 0 {
		panic(&cell.Error{Kind: cell.Panicked, Message: "stack overflow: calls are nested too deeply for the interpreter"})
	}
}

func (s *Session) sleep(d time.Duration) {
	r := s.running.Load()
	select {
	case <-time.After(d):
	case <-r.ctx.Done():
		s.stopIfInterrupted(r)
	}
}
