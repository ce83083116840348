// Package hook is how a compiled cell calls its worker. Every cell is linked
// with it, so it is small, and the worker has the code.
package hook

import (
	"context"
	"sync/atomic"
	"time"
)

// A Flag is an atomic.Bool whose Load is inlined in a cell. That of
// atomic.Bool is not, and the call would halve the speed of a tight loop.
type Flag struct{ value uint32 }

// Load reports whether the flag is set.
func (f *Flag) Load() bool { return atomic.LoadUint32(&f.value) != 0 }

// Set sets the flag.
func (f *Flag) Set() { atomic.StoreUint32(&f.value, 1) }

// Clear clears the flag.
func (f *Flag) Clear() { atomic.StoreUint32(&f.value, 0) }

// A Cell is one run of a cell's statements.
type Cell struct {
	// Stopped is polled by loops outside functions, which belong to this run alone.
	Stopped Flag
	// Steps counts the steps that have been completed.
	Steps atomic.Int32
	// Result takes the values of the last expression.
	Result func(values ...any)
}

// Interrupt is the panic that stops a cell.
type Interrupt struct{}

// Interrupting is polled by loops in functions. While it is true they call Worker.Poll.
var Interrupting Flag

// SetContext hands a cell's context to fusepath. It is nil until fusepath is imported.
var SetContext func(context.Context) (restore func())

// Worker is the process that runs cells.
var Worker interface {
	// Poll panics if the calling goroutine belongs to an interrupted cell.
	Poll()
	// Sleep is a time.Sleep that an interrupt ends.
	Sleep(time.Duration)
	// Bind returns a context, or options that hold one, that an interrupt also cancels.
	Bind(value any) any
	// Go runs body in a guarded goroutine, and waits until it calls started.
	Go(body func(started func()))
	// Guard wraps the body of a goroutine, so that its panic does not end the process.
	Guard(body func()) func()

	// Fail stops the cell, and Warn prints, if err is not nil.
	Fail(err error)
	Warn(variable string, err error)
	// Show displays values, and Render returns their display.
	Show(values ...any)
	Render(value any) map[string]any

	// Variable records where a variable lives.
	Variable(name string, pointer any)
	// Type records the latest version of the type with a key, from a nil pointer to it.
	Type(key string, pointer any)
	// Migrate gives the latest versions of their types to the values in interfaces that variables lead to.
	Migrate(pointers ...any)
}

// Bind is Worker.Bind with the type kept.
func Bind[T any](value T) T {
	bound, _ := Worker.Bind(value).(T)
	return bound
}

// Clear frees what a replaced variable held.
func Clear[T any](variable *T) {
	var zero T
	*variable = zero
}

// Sleep returns what stands for time.Sleep. It takes the original so that the cell still uses its import.
func Sleep(func(time.Duration)) func(time.Duration) { return Worker.Sleep }

// Completed passes on the results of a call, unless an interrupt has cut it short.
func Completed[T, E any](value T, err E) (T, E) {
	Worker.Poll()
	return value, err
}
