package program

import (
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

// prelude declares what gophernotes declares.
const prelude = `import "display"
// Display shows values from anywhere in a cell.
func Display(values ...any) { display.Show(values...) }`

// A Program is all that cells have declared so far.
type Program struct {
	table
	state    state
	packages *toolchain.Packages
	cells    []string            // by number
	versions map[string][]string // the fingerprints of the types of each name
	loaded   map[code]string     // the worker's latest version of each type
}

// New returns a program with no cells yet.
func New(ctx context.Context, packages *toolchain.Packages) (*Program, error) {
	p := &Program{
		table: table{imports: map[string]*entity{}}, packages: packages, versions: map[string][]string{}, loaded: map[code]string{},
		state: state{names: map[string]*entity{}, lost: map[*entity]bool{}, held: map[*entity]bool{}},
	}
	plan, err := p.Plan(ctx, prelude)
	if err == nil {
		p.state = plan.final()
	}
	return p, err
}

// A Plan is a cell that has been checked, and is ready to compile.
type Plan struct {
	Number  int      // tells this cell from all others
	Source  string   // of package main, or "" if there is nothing to run
	Imports []string // to be initialised first
	Notes   []string

	*Program
	ctx      context.Context
	before   state
	steps    []*step
	versions map[code]string // what the worker will have loaded
}

// A step is a cell.Step with the meaning of its names.
type step struct {
	*cell.Step
	entities map[types.Object]*entity
	defines  []*entity // variables, beside cell.Variables; nil for a blank
	replaced []*entity // variables that have lost their names
	inits    []*entity // init functions
	after    state
}

// Plan checks a whole cell, so that a cell with a mistake runs no part of
// itself. It does not change the program: Commit does.
func (p *Program) Plan(ctx context.Context, source string) (*Plan, error) {
	p.cells = append(p.cells, source)
	plan, err := p.check(ctx, source)
	if err != nil {
		return nil, err
	}
	return plan, plan.generate()
}

// check also returns the steps before a mistake.
func (p *Program) check(ctx context.Context, source string) (*Plan, error) {
	plan := &Plan{Number: len(p.cells) - 1, Program: p, ctx: ctx, before: p.state}
	steps, err := cell.Parse(p.packages.Files, source)
	if err != nil {
		return plan, err
	}
	if err := plan.buildImports(steps); err != nil {
		return plan, err
	}
	for _, parsed := range steps {
		s := &step{Step: parsed, after: plan.final().clone()}
		if imports, ok := s.Imports(); ok {
			err = plan.addImports(s, imports)
		} else if _, ok := s.Nodes[0].(ast.Stmt); ok {
			err = plan.addStatement(s)
		} else {
			err = plan.addDeclarations(s)
		}
		if err != nil {
			return plan, err
		}
		plan.steps = append(plan.steps, s)
	}
	return plan, nil
}

func (p *Plan) final() state {
	if len(p.steps) == 0 {
		return p.before
	}
	return p.steps[len(p.steps)-1].after
}

// LineOf returns the line of the step that follows some completed ones, or 0.
func (p *Plan) LineOf(completed int) int {
	s := p.steps[min(completed, len(p.steps)-1)]
	if len(s.Nodes) == 0 {
		return 0
	}
	return s.Line(s.Nodes[0].Pos())
}

// Commit records that the worker has loaded a plan and completed some of its steps.
func (p *Program) Commit(plan *Plan, steps int) {
	if plan.Source == "" {
		steps = len(plan.steps)
	}
	if steps > 0 {
		p.state = plan.steps[steps-1].after
	}
	for key, version := range plan.versions {
		p.loaded[key] = version
	}
}

// Variables lists the variables that have values.
func (p *Program) Variables() (names []string) {
	for _, e := range p.state.current() {
		if e.kind == variable && !p.state.lost[e] {
			names = append(names, e.name)
		}
	}
	return names
}

// LoseVariables is for a new worker. Imports, types and functions stay.
func (p *Program) LoseVariables() {
	p.state = p.state.clone()
	for _, e := range p.entities {
		p.state.lost[e] = e.kind == variable
	}
	clear(p.state.held)
	clear(p.loaded)
}

// Scope returns the names that there would be after source had run, as far as it is right.
func (p *Program) Scope(ctx context.Context, source string) (*types.Package, cell.Packages) {
	plan, _ := p.check(ctx, source)
	pkg, earlier, _ := plan.scope(plan.final(), nil)
	cell.Faults(p.packages.Files, pkg, nil, earlier)
	return pkg, importer{ctx, p.packages}
}

// Doc returns the comment above the declaration of a name.
func (p *Program) Doc(name string) string {
	if e := p.state.names[name]; e != nil && e.decl != nil {
		return e.decl.doc
	}
	return ""
}

// Line returns a line of the cell with a number, and "" if there is none.
func (p *Program) Line(number, line int) string {
	if number < len(p.cells) && line > 0 {
		if lines := strings.Split(p.cells[number], "\n"); line <= len(lines) {
			return strings.TrimSpace(lines[line-1])
		}
	}
	return ""
}

// Place matches a position in compiled code, with the cell's number and the line as its groups.
var Place = regexp.MustCompile(`/cell-(\d+):(\d+)`)

func (p *Plan) origin(s *step, pos token.Pos) string {
	at := p.packages.Files.Position(pos)
	return fmt.Sprintf("/*line /cell-%d:%d:%d*/", p.Number, s.Line(pos), max(at.Column, 1))
}

var decoration = regexp.MustCompile(Marker + `\d+|` + Marker)

// Plain takes the kernel's additions off the names in a message.
func Plain(message string) string { return decoration.ReplaceAllString(message, "") }

func ofKind(entities []*entity, kind kind) []*entity {
	return slices.DeleteFunc(slices.Clone(entities), func(e *entity) bool { return e.kind != kind })
}
