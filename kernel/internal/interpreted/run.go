package interpreted

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/traefik/yaegi/interp"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// A run is one execution of a cell.
type run struct {
	id       int
	ctx      context.Context
	page     render.Page
	result   render.Bundle
	deferred []func()
	returned atomic.Bool // the cell met a return statement
}

func interrupted() *cell.Error {
	return &cell.Error{Kind: cell.Interrupted, Message: "the cell was interrupted"}
}

// await calls work, and stops waiting for it soon after an interrupt.
func (r *run) await(work func() error) *cell.Error {
	done := make(chan *cell.Error, 1)
	go func() {
		failure := &cell.Error{Kind: cell.Failed, Message: "the cell called runtime.Goexit"}
		defer func() { done <- failure }()
		failure = protect(work)
	}()
	select {
	case failure := <-done:
		if r.ctx.Err() == nil {
			return failure
		}
	case <-r.ctx.Done():
		select {
		case <-done: //nolint:errcheck // whatever failed, the interrupt is the cause
		case <-time.After(patience):
		}
	}
	return interrupted()
}

// protect calls work, and turns its error or its panic into a failure.
func protect(work func() error) (failure *cell.Error) {
	defer func() {
		if value := recover(); value != nil {
			failure = failureOfPanic(value)
		}
	}()
	return failureOf(work())
}

// isProtected reports whether protect would catch a panic here. It would not in
// a callback from a goroutine that compiled code has started.
func isProtected() bool {
	name := runtime.FuncForPC(reflect.ValueOf(protect).Pointer()).Name()
	callers := make([]uintptr, 4*maxFrames)
	for frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)]); ; {
		if frame, more := frames.Next(); frame.Function == name || !more {
			return frame.Function == name
		}
	}
}

func (r *run) runDeferred() error {
	for _, call := range r.deferred {
		defer call()
	}
	return nil
}

// internals matches the positions and name suffixes of rewritten code.
var internals = regexp.MustCompile(`^(\S*:)?\d+:\d+: |` + marker + `\d*`)

func failureOf(err error) *cell.Error {
	var panicked interp.Panic
	switch {
	case err == nil:
		return nil
	case errors.As(err, &panicked):
		return failureOfPanic(panicked.Value)
	}
	return &cell.Error{
		Kind:    cell.Failed,
		Message: "this is valid Go, but the kernel's interpreter cannot run it: " + internals.ReplaceAllString(err.Error(), ""),
	}
}

func failureOfPanic(value any) *cell.Error {
	if failure, ok := value.(*cell.Error); ok {
		return failure
	}
	return &cell.Error{Kind: cell.Panicked, Message: inGoWords(fmt.Sprint(value))}
}

// inGoWords rewords the panics of the reflection by which yaegi runs a cell.
func inGoWords(message string) string {
	switch {
	case strings.HasPrefix(message, "reflect: call of ") && strings.HasSuffix(message, " on zero Value"):
		return "nil pointer dereference"
	case strings.HasPrefix(message, "reflect: ") && strings.HasSuffix(message, " index out of range"):
		return "index out of range"
	case strings.HasPrefix(message, "reflect.Value.Slice") && strings.HasSuffix(message, "slice index out of bounds"):
		return "slice bounds out of range"
	}
	return message
}
