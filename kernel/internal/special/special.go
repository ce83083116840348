// Package special runs the lines of a cell that are not Go: !commands, %commands
// and questions. It cuts a cell at those lines, and hands the rest to a session.
package special

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/assist"
	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// A Session is one of the two ways to run Go.
type Session interface {
	assist.Notebook
	Run(ctx context.Context, code string, page render.Page) (render.Bundle, error)
	// Reset forgets all that cells have declared.
	Reset(ctx context.Context) error
	// Require chooses versions of modules, given as to go get.
	Require(ctx context.Context, versions ...string) error
}

// A part is a special line, or the Go between two of them.
type part struct {
	line    int    // where it starts, from 1
	text    string // Go comes after enough empty lines to keep its line numbers
	special bool
}

var question = regexp.MustCompile(`^(\?+\s*[\pL_][\pL\pN_.]*|[\pL_][^/"'` + "`" + `\s]*\?+)$`)

// split cuts a cell. isGo tells a negation from a shell command, given the Go above it.
func split(code string, isGo func(above, line string) bool) (parts []part) {
	current, above := part{line: 1}, ""
	for i, line := range slices.Collect(strings.Lines(code)) {
		text := strings.TrimSpace(line)
		mayBe := strings.HasPrefix(text, "%") || strings.HasPrefix(text, "!") || question.MatchString(text)
		if !mayBe || cell.Completeness(current.text) == "incomplete" || text[0] == '!' && isGo(above, text) {
			current.text, above = current.text+line, above+line
			continue
		}
		parts = append(parts, current, part{i + 1, text, true})
		current = part{line: i + 2, text: strings.Repeat("\n", i+1)}
	}
	return slices.DeleteFunc(append(parts, current), func(p part) bool { return strings.TrimSpace(p.text) == "" })
}

// Run runs a cell's parts in order, up to the first that fails.
func Run(ctx context.Context, s Session, code string, page render.Page) (render.Bundle, error) {
	r := &runner{ctx, s, page}
	return r.run(split(code, func(above, line string) bool {
		return strings.HasPrefix(line, "!(") && cell.Completeness(line) == "incomplete" || assist.IsExpression(s, above, line)
	}))
}

type runner struct {
	ctx     context.Context
	session Session
	page    render.Page
}

func (r *runner) run(parts []part) (result render.Bundle, err error) {
	for i, p := range parts {
		if result != nil {
			r.page.Display(result)
		}
		switch {
		case !p.special:
			result, err = r.session.Run(r.ctx, p.text, r.page)
		case p.text == "%%time":
			return r.timed(parts[i+1:])
		default:
			result, err = r.command(p)
		}
		if err != nil {
			return nil, err
		}
	}
	return result, nil
}

// Completeness tells a console whether code is "complete", "incomplete" or "invalid".
func Completeness(code string) string {
	parts := split(code, func(string, string) bool { return false })
	if len(parts) == 0 {
		return "complete"
	}
	if last := parts[len(parts)-1]; !last.special {
		return cell.Completeness(last.text)
	} else if last.text == "%%time" {
		return "incomplete"
	}
	return "complete"
}

var (
	specialLine = regexp.MustCompile(`(?m)^[ \t]*(%time |[%!].*\n)`)
	openCommand = regexp.MustCompile(`(?:^|\n)[ \t]*(%+\w*)$`)
)

// goOnly blanks what is not Go, keeping offsets.
func goOnly(code string) string {
	return specialLine.ReplaceAllStringFunc(code, func(line string) string { return strings.Repeat(" ", len(line)) })
}

// Complete is assist.Complete for a cell that may have special lines.
func Complete(s Session, code string, cursor int) (matches []assist.Match, start int) {
	typed := openCommand.FindStringSubmatch(code[:cursor])
	if typed == nil {
		return assist.Complete(s, goOnly(code), cursor)
	}
	for _, name := range commands {
		if strings.HasPrefix(name, typed[1]) {
			matches = append(matches, assist.Match{Text: name, Type: "magic"})
		}
	}
	return matches, cursor - len(typed[1])
}

// Inspect is assist.Inspect for a cell that may have special lines.
func Inspect(s Session, code string, cursor int) string {
	return assist.Inspect(s, goOnly(code), cursor)
}
