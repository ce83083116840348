// Package option lets errors and notes name an option without knowing whether
// the reader set it as a field or typed it as a flag.
package option

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
)

// A Name is an option as a Go program writes it. A bare field, such as "Ridge",
// belongs to Options; any other struct is named: "ReadOptions.Decimal".
type Name string

// A Setting is an option with a value to give it.
type Setting struct {
	Name  Name
	Value any
}

// To returns the advice to give the option a value.
func (n Name) To(value any) Setting { return Setting{n, value} }

// Field returns the name without its struct.
func (n Name) Field() string { return string(n[strings.LastIndexByte(string(n), '.')+1:]) }

// String returns "Options.Ridge", or the flag within a command that has one.
func (n Name) String() string {
	if flag := n.flag(); flag != "" {
		return flag
	}
	if strings.Contains(string(n), ".") {
		return string(n)
	}
	return "Options." + string(n)
}

// String returns `Options.Choose = "cv"`, or `--choose cv` within a command.
func (s Setting) String() string {
	flag := s.Name.flag()
	switch {
	case flag == "":
		return fmt.Sprintf("%v = %#v", s.Name, s.Value)
	case s.Value == true:
		return flag
	}
	return fmt.Sprint(flag, " ", s.Value)
}

var flags atomic.Pointer[map[string]string]

func (n Name) flag() string {
	if byField := flags.Load(); byField != nil {
		return (*byField)[n.Field()]
	}
	return ""
}

// SpellAsFlags makes messages name options by their flags, keyed by field. A
// command calls it once, before any work.
func SpellAsFlags(byField map[string]string) { flags.Store(&byField) }

// An Error is a failure that setting some options otherwise would mend.
type Error struct {
	Options []string // their fields, in the order of the message
	err     error
}

// Errorf is [fmt.Errorf] for a message with a [Name] or a [Setting] among its arguments.
func Errorf(format string, args ...any) error {
	e := &Error{err: fmt.Errorf(format, args...)}
	for _, arg := range args {
		switch arg := arg.(type) {
		case Name:
			e.Options = append(e.Options, arg.Field())
		case Setting:
			e.Options = append(e.Options, arg.Name.Field())
		}
	}
	return e
}

func (e *Error) Error() string { return e.err.Error() }

// Unwrap returns the cause, if the message wraps one.
func (e *Error) Unwrap() error { return errors.Unwrap(e.err) }

// AtMostOne returns the value of a variadic parameter that stands for an optional one.
func AtMostOne[T any](values []T) (value T, err error) {
	if len(values) > 1 {
		return value, fmt.Errorf("give one %T value, not several", value)
	}
	if len(values) == 1 {
		value = values[0]
	}
	return value, nil
}
