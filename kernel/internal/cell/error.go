package cell

// A Kind is the heading under which an error is shown.
type Kind string

// The ways in which a cell goes wrong.
const (
	Invalid     Kind = "Compile error"
	Failed      Kind = "Error" // a call returned an error
	Panicked    Kind = "Panic"
	Interrupted Kind = "Interrupted"
)

// An Error says why a cell stopped, and where. Line and Column count from 1,
// and are 0 if unknown. While a cell runs, Line is that of the top-level statement.
type Error struct {
	Kind         Kind
	Line, Column int
	Message      string
}

func (e *Error) Error() string { return e.Message }
