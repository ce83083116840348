// Package interpreted runs notebook cells one after another with the yaegi
// interpreter, and is the only package that knows of it.
//
// yaegi never sees a cell as it was typed. It is checked first, and
// each step is then rewritten into the plain forms that yaegi runs correctly.
// The transcripts in kernel/testdata hold a case of each rewrite.
package interpreted

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"io"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/traefik/yaegi/interp"

	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// patience is how long an interrupted statement has to stop. One that is
// blocked, or inside native code that takes no context, is then left behind.
const patience = time.Second

// A Session holds the state that cells share. Its methods must not be called concurrently.
type Session struct {
	*scope
	yaegi          *interp.Interpreter
	stdout, stderr io.Writer
	running        atomic.Pointer[run]
	calls          atomic.Uint64           // of interpreted functions
	names          map[types.Object]string // what yaegi calls each global
	packages       map[string]string       // and each imported package, by path
	natives        map[reflect.Type]string // and each compiled type
	serial         int                     // makes those names unique
	display        types.Object            // the predeclared Display
	funcs          []*cell.Step            // steps that declare only functions, oldest first
	boxes          boxes
}

// New returns a session whose cells print to stdout and stderr.
func New(stdout, stderr io.Writer) *Session {
	s := &Session{stdout: stdout, stderr: stderr}
	if err := s.Reset(context.Background()); err != nil {
		panic(err) // nothing that it does depends on the user
	}
	return s
}

// Reset forgets all that cells have declared.
func (s *Session) Reset(context.Context) error {
	s.names, s.packages, s.natives, s.funcs = map[types.Object]string{}, map[string]string{}, map[reflect.Type]string{}, nil
	s.boxes = boxes{}
	s.yaegi = interp.New(interp.Options{
		Stdin: strings.NewReader(""), Stdout: s.stdout, Stderr: withoutTraces{s.stderr}, Unrestricted: true,
	})
	tables := s.symbolTables()
	if err := s.yaegi.Use(tables); err != nil {
		return err
	}
	s.scope = newScope(newLibrary(tables))
	if err := s.eval(fmt.Sprintf("import %s %q", hooks, hooksPath)); err != nil {
		return err
	}
	_, err := s.Run(context.Background(), prelude, nil)
	s.display = s.objects["Display"]
	return err
}

// Require fails, as the interpreter's packages are compiled in.
func (*Session) Require(context.Context, ...string) error {
	return errors.New("modules need compiled cells: the interpreter has only the packages built into it")
}

// Run runs a cell and returns the display of its last expression, if it has
// one. What the cell displays on the way goes to page. A cancelled ctx
// interrupts it. The error is a *cell.Error.
func (s *Session) Run(ctx context.Context, code string, page render.Page) (render.Bundle, error) {
	steps, err := s.plan(code)
	if err != nil {
		return nil, err
	}
	r := &run{ctx: ctx, page: page}
	if previous := s.running.Load(); previous != nil {
		r.id = previous.id + 1
	}
	s.running.Store(r)
	defer interrupt.Set(ctx)()
	var failure *cell.Error
	for i, step := range steps {
		if failure = s.runStep(r, step, steps[i+1:]); failure != nil || r.returned.Load() {
			break
		}
	}
	if deferred := r.await(r.runDeferred); failure == nil {
		failure = deferred
	}
	if failure != nil {
		return nil, failure
	}
	return r.result, nil
}

func (s *Session) runStep(r *run, step *cell.Step, later []*cell.Step) *cell.Error {
	if _, isImport := step.Imports(); isImport {
		s.declare(step)
		return nil
	}
	for _, feature := range s.boxes.note(step) {
		fmt.Fprintf(s.stderr, "Warning: an any may hold a cell's type here, and this kernel's interpreter then goes wrong in %s.\n", feature)
	}
	t := s.translate(step, r.id, later)
	failure := r.await(func() error { return s.eval(t.sources...) })
	if failure != nil {
		failure.Line = step.Line(step.Nodes[0].Pos())
		return failure
	}
	if rebound := s.commit(step, t.names); len(rebound) > 0 {
		s.recompileUsersOf(rebound, step)
	}
	return nil
}

// packageName returns what yaegi calls a package, and imports it on first use.
func (s *Session) packageName(pkg *types.Package) string {
	if s.packages[pkg.Path()] == "" {
		s.packages[pkg.Path()] = s.uniqueName(pkg.Name())
		_ = s.eval(fmt.Sprintf("import %s %q", s.packages[pkg.Path()], pkg.Path())) // a failure shows where the name is used
	}
	return s.packages[pkg.Path()]
}

// commit records a step that has run, and returns the objects that it replaced.
func (s *Session) commit(step *cell.Step, names map[types.Object]string) (rebound []types.Object) {
	for _, object := range step.Declared {
		if old := s.objects[object.Name()]; old != nil && s.names[old] != names[object] {
			rebound = append(rebound, old)
		}
	}
	maps.Copy(s.names, names)
	s.declare(step)
	s.funcs = slices.DeleteFunc(s.funcs, func(old *cell.Step) bool {
		return slices.ContainsFunc(old.Declared, func(o types.Object) bool { return s.objects[o.Name()] != o })
	})
	if declaresOnlyFunctions(step) {
		s.funcs = append(s.funcs, step)
	}
	return rebound
}

func declaresOnlyFunctions(step *cell.Step) bool {
	return !slices.ContainsFunc(step.Nodes, func(n ast.Node) bool { _, ok := n.(*ast.FuncDecl); return !ok })
}

// recompileUsersOf makes functions from earlier cells see new definitions of
// the names that they use. One that no longer compiles keeps the old ones.
func (s *Session) recompileUsersOf(rebound []types.Object, cause *cell.Step) {
	stale := map[string]bool{}
	for _, object := range rebound {
		stale[s.names[object]] = true
	}
	delete(stale, "")
	for _, old := range slices.Clone(s.funcs) {
		uses := slices.Collect(maps.Values(old.Info.Uses))
		if old == cause || !slices.ContainsFunc(uses, func(o types.Object) bool { return stale[s.names[o]] }) {
			continue
		}
		step := &cell.Step{Source: old.Source, Nodes: old.Nodes}
		if s.check(step) != nil {
			continue
		}
		t := s.translate(step, 0, nil)
		if s.eval(t.sources...) != nil {
			continue
		}
		for _, replaced := range s.commit(step, t.names) {
			stale[s.names[replaced]] = true
			if declaresOnlyFunctions(cause) && slices.Contains(slices.Collect(maps.Values(cause.Info.Uses)), replaced) {
				fmt.Fprintf(s.stderr, "Warning: this kernel's interpreter leaves %s calling the old definitions: declare functions that call each other in one cell.\n", replaced.Name())
			}
			if current := s.objects[replaced.Name()]; types.Identical(replaced.Type(), current.Type()) {
				s.names[replaced] = s.names[current] // the rest of the running cell was checked against it
			}
		}
	}
}

func (s *Session) eval(sources ...string) (err error) {
	defer func() {
		if fault := recover(); fault != nil { // yaegi's compiler panics on some valid code
			err = fmt.Errorf("%v", fault)
		}
	}()
	for _, source := range sources {
		if _, err := s.yaegi.Eval(source); err != nil {
			return err
		}
	}
	return nil
}

// withoutTraces drops the lines that yaegi prints as a panic unwinds, since
// their positions are those of rewritten code.
type withoutTraces struct{ io.Writer }

var traceLine = regexp.MustCompile(`^\S*: panic: \S*\(\.\.\.\)\n$`)

func (w withoutTraces) Write(p []byte) (int, error) {
	if traceLine.Match(p) {
		return len(p), nil
	}
	return w.Writer.Write(p)
}
