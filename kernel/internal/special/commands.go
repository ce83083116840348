package special

import (
	_ "embed"
	"errors"
	"fmt"
	"go/types"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/kernel/internal/assist"
	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/process"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

//go:embed help.md
var help string

var commands = []string{"%%time", "%help", "%require", "%reset", "%time", "%who"}

func (r *runner) command(p part) (result render.Bundle, err error) {
	switch name, rest, _ := strings.Cut(p.text, " "); {
	case name == "%time":
		return r.timed([]part{{line: p.line, text: strings.Repeat("\n", p.line-1) + "      " + rest}})
	case name[0] == '!':
		err = r.shell(p.text[1:])
	case name[0] != '%':
		result, err = r.describe(strings.Trim(p.text, "? \t"))
	case p.text == "%help":
		result = render.Bundle{"text/markdown": help, "text/plain": help}
	case p.text == "%who":
		result = r.variables()
	case p.text == "%reset":
		err = r.session.Reset(r.ctx)
	case name == "%require" && rest != "":
		err = r.session.Require(r.ctx, strings.Fields(rest)...)
	default:
		err = fmt.Errorf("%s is not a command of this kernel: %%help lists them", p.text)
	}
	switch {
	case r.ctx.Err() != nil:
		return nil, &cell.Error{Kind: cell.Interrupted, Line: p.line, Message: "the command was interrupted"}
	case err != nil:
		return nil, &cell.Error{Kind: cell.Failed, Line: p.line, Message: err.Error()}
	}
	return result, nil
}

func (r *runner) shell(line string) error {
	cmd := process.Shell(r.ctx, line)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return fmt.Errorf("the command failed: %w", exit)
	}
	return err
}

func (r *runner) describe(name string) (render.Bundle, error) {
	if text := assist.Inspect(r.session, name, len(name)); text != "" {
		return render.Bundle{"text/plain": text}, nil
	}
	return nil, fmt.Errorf("undefined: %s", name)
}

// timed leaves the compiler out of the time, as it is no part of the code's own speed.
func (r *runner) timed(parts []part) (render.Bundle, error) {
	building := func() time.Duration { return 0 }
	if compiler, ok := r.session.(interface{ Building() time.Duration }); ok {
		building = compiler.Building
	}
	start, before := time.Now(), building()
	result, err := r.run(parts)
	if err != nil {
		return nil, err
	}
	built := building() - before
	fmt.Printf("Wall time: %v", rounded(time.Since(start)-built))
	if built > 0 {
		fmt.Printf(", after %v to compile", rounded(built))
	}
	fmt.Println()
	return result, nil
}

// rounded keeps three digits.
func rounded(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}

func (r *runner) variables() render.Bundle {
	pkg, _ := r.session.Scope("")
	table := display.Table{Header: []string{"variable", "type"}, Numeric: []bool{false, false}}
	for _, name := range pkg.Scope().Names() {
		if v, ok := pkg.Scope().Lookup(name).(*types.Var); ok && v.Pkg() == pkg && assist.IsTyped(name) && name != "Display" {
			table.Rows = append(table.Rows, []string{name, assist.TypeString(v.Type())})
		}
	}
	if table.Rows == nil {
		return render.Bundle{"text/plain": "There are no variables."}
	}
	card := display.Card{Table: table}
	return render.Bundle{"text/plain": card.String(), "text/html": card.HTML()}
}
