package compiled

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
	"github.com/fusepath/fusepath/kernel/internal/compiled/program"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

// maxTrace keeps a deep stack readable.
const maxTrace = 8

var kinds = map[message.Cause]cell.Kind{message.Error: cell.Failed, message.Panic: cell.Panicked, message.Interrupt: cell.Interrupted}

func (s *Session) failure(number int, f *message.Failure) *cell.Error {
	e := &cell.Error{Kind: kinds[f.Cause], Message: program.Plain(f.Message)}
	var places []string
	for _, frame := range f.Frames {
		isOurs := strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, toolchain.Module+"/kernel/")
		if place := fmt.Sprint(frame.File, ":", frame.Line); program.Place.MatchString(place) {
			places = append(places, place)
		} else if !isOurs && places == nil && e.Trace == nil && f.Cause == message.Panic && !strings.HasPrefix(frame.Function, "main.") {
			e.Trace = []string{fmt.Sprintf("raised in %s (%s)", program.Plain(frame.Function), place)}
		}
	}
	s.locate(e, number, strings.Join(places, "\n"))
	return e
}

// locate gives an error the innermost place in text that is in the cell with a number, and the others as its trace.
func (s *Session) locate(e *cell.Error, number int, text string) {
	for _, place := range program.Place.FindAllStringSubmatch(text, -1) {
		in, _ := strconv.Atoi(place[1])
		line, _ := strconv.Atoi(place[2])
		source := s.program.Line(in, line)
		entry := fmt.Sprintf("in an earlier cell, line %d: %s", line, source)
		if in == number {
			entry = fmt.Sprintf("called from line %d: %s", line, source)
		}
		switch {
		case source == "" || in == number && line == e.Line:
		case in == number && e.Line == 0:
			e.Line = line
		case len(e.Trace) < maxTrace && !slices.Contains(e.Trace, entry):
			e.Trace = append(e.Trace, entry)
		}
	}
}

var compilerLine = regexp.MustCompile(`^(\S+?):(?:\d+:)*(?:\d+\S*)? (.*)`)

// compileError is for what go/types has let through, such as an earlier function that no longer fits.
func (s *Session) compileError(number int, messages string) *cell.Error {
	first, _, _ := strings.Cut(messages, "\n")
	e := &cell.Error{Kind: cell.Invalid, Message: program.Plain(compilerLine.ReplaceAllString(first, "$2"))}
	s.locate(e, number, program.Place.FindString(first))
	return e
}

var lastWords = regexp.MustCompile(`(?m)^(fatal error|panic|SIG[A-Z]+): .*`)

// ended reports the death of the worker, during a cell or, if that is nil, since the last one.
func (s *Session) ended(during *program.Plan) *cell.Error {
	crash, cause := s.worker.forwardRaw(), s.worker.cmd.ProcessState.String()
	if words := lastWords.FindString(crash); words != "" {
		cause = program.Plain(words)
	} else if cause == "signal: killed" {
		cause += " (it may have run out of memory)"
	}
	lost := "No variables were lost."
	if names := s.program.Variables(); len(names) > 0 {
		lost = "These variables were lost: " + strings.Join(names, ", ") + "."
	}
	e := &cell.Error{Kind: cell.Ended, Message: cause + "\n" + lost + " Imports, types and functions are kept."}
	number := -1
	if during != nil {
		number = during.Number
	} else {
		e.Message = "after the last cell, " + e.Message + " This cell has not run."
	}
	_, stacks, _ := strings.Cut(crash, "\n\ngoroutine ")
	culprit, _, _ := strings.Cut(stacks, "\n\n")
	s.locate(e, number, culprit)
	s.replaceWorker()
	return e
}
