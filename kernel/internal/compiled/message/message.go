// Package message holds what the kernel and its worker say to each other, as lines of JSON.
package message

// The worker's file descriptors. The runtime keeps 2 for its last words.
const (
	RequestsFD = 3 + iota
	EventsFD
	StderrFD
)

// A Request asks one thing of the worker.
type Request struct {
	Run       *Run   `json:",omitempty"`
	Columns   string `json:",omitempty"` // of this variable
	Interrupt bool   `json:",omitempty"`
	Shown     bool   `json:",omitempty"` // answers an Event with a Display
}

// A Run names plugins to load. Either may be empty.
type Run struct {
	Library string // initialises newly imported packages
	Cell    string
	Entry   string // the function in Cell that runs it
}

// An Event is something to display, or else the answer to a Run or to Columns.
type Event struct {
	Display map[string]any `json:",omitempty"`
	Result  map[string]any `json:",omitempty"`
	Columns []string       `json:",omitempty"`
	Steps   int            // how many of the cell's steps were completed
	Failure *Failure       `json:",omitempty"`
}

// A Failure says why a cell stopped.
type Failure struct {
	Cause   Cause
	Message string
	Frames  []Frame // innermost first
}

// A Cause is a kind of Failure.
type Cause int

// The causes of failure.
const (
	Error Cause = iota
	Panic
	Interrupt
)

// A Frame is a call in progress.
type Frame struct {
	Function, File string
	Line           int
}
