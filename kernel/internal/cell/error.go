package cell

// A Kind is the heading under which an error is shown.
type Kind string

// The ways in which a cell goes wrong.
const (
	Invalid     Kind = "Compile error"
	Failed      Kind = "Error" // a call returned an error
	Panicked    Kind = "Panic"
	Interrupted Kind = "Interrupted"
	Ended       Kind = "Process ended" // and took the variables with it
)

// An Error says why a cell stopped, and where. Line and Column count from 1,
// and are 0 if unknown.
type Error struct {
	Kind         Kind
	Line, Column int
	Message      string
	Trace        []string // the other places that led there, innermost first
}

func invalid(line, column int, message string) *Error {
	return &Error{Kind: Invalid, Line: line, Column: column, Message: message}
}

func (e *Error) Error() string { return e.Message }
