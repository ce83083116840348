// Package compiled runs cells as real Go. Package program writes each cell as
// a Go program, package toolchain builds that as a plugin, and package worker
// loads it into a process of its own, whose death the kernel survives.
package compiled

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/types"
	"os"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
	"github.com/fusepath/fusepath/kernel/internal/compiled/program"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// assistLimit is how long Tab waits for a package to be built.
const assistLimit = 10 * time.Second

// A Session holds the state that cells share. Its methods must not be called concurrently.
type Session struct {
	packages       *toolchain.Packages
	program        *program.Program
	stdout, stderr *os.File
	folder         string
	workerProgram  string
	worker         *worker // nil until a cell needs it
	building       time.Duration
}

// New returns a session whose cells print to stdout and stderr, and whose
// files are in folder. The error completes "Cells cannot be compiled, because".
func New(ctx context.Context, goCommand, folder string, stdout, stderr *os.File) (*Session, error) {
	tools, err := toolchain.Find(ctx, goCommand, folder)
	if err != nil {
		return nil, err
	}
	s := &Session{stdout: stdout, stderr: stderr, folder: folder}
	var group errgroup.Group
	group.Go(func() (err error) { s.workerProgram, err = tools.Worker(ctx); return err })
	group.Go(func() (err error) { s.packages, err = toolchain.NewPackages(ctx, tools); return err })
	if err := group.Wait(); err != nil {
		return nil, fmt.Errorf("a trial build failed: %w", err)
	}
	s.program, err = program.New(ctx, s.packages)
	return s, err
}

// GoCommand is the path of the go command in use.
func (s *Session) GoCommand() string { return s.packages.Command() }

// Building returns the time that has gone into compiling and linking.
func (s *Session) Building() time.Duration { return s.building }

// Run runs a cell and returns the display of its last expression, if it has one.
// A cancelled ctx interrupts it. The error wraps a *cell.Error.
func (s *Session) Run(ctx context.Context, code string, page render.Page) (render.Bundle, error) {
	if s.worker != nil && s.worker.hasEnded() {
		return nil, s.ended(nil)
	}
	start, stopWaiting := time.Now(), page.Wait("Fetching and building packages. The next time will be quick.")
	built, err := s.buildOrRestart(ctx, code)
	stopWaiting()
	s.building += time.Since(start)
	defer built.remove()
	if ctx.Err() != nil {
		return nil, &cell.Error{Kind: cell.Interrupted, Message: "the cell was interrupted before it ran"}
	}
	if err != nil {
		return nil, err
	}
	return s.load(ctx, built, page)
}

// A build is a cell that is ready to load.
type build struct {
	*program.Plan
	plugins  message.Run
	packages []string // that its library initialises
}

// remove frees the disk when the worker ends, however it does.
func (b *build) remove() {
	os.Remove(b.plugins.Library)
	os.Remove(b.plugins.Cell)
}

// buildOrRestart settles a clash with what the worker has loaded, if no variable is lost by that.
func (s *Session) buildOrRestart(ctx context.Context, code string) (b *build, err error) {
	if len(s.program.Variables()) == 0 && s.packages.Edited() != "" {
		s.replaceWorker()
	}
	err = s.settling(func() error { b, err = s.build(ctx, code); return err })
	return b, err
}

func (s *Session) settling(change func() error) error {
	err := change()
	if _, clashes := errors.AsType[*toolchain.Clash](err); clashes && len(s.program.Variables()) == 0 {
		s.replaceWorker()
		return change()
	}
	return err
}

func (s *Session) build(ctx context.Context, code string) (b *build, err error) {
	b = new(build)
	if b.Plan, err = s.program.Plan(ctx, code); err != nil {
		return b, err
	}
	var group errgroup.Group
	if b.packages = s.packages.Unloaded(b.Imports); len(b.packages) > 0 {
		group.Go(func() (err error) {
			name := "library" + b.Name()
			b.plugins.Library, err = s.packages.Plugin(ctx, name, name, program.Library(b.packages), func([]byte) {})
			return err
		})
	}
	if b.plugins.Entry = b.Entry(); b.Source != "" {
		group.Go(func() (err error) {
			b.plugins.Cell, err = s.packages.Plugin(ctx, b.Name(), "main", b.Source, program.RestoreTypeNames)
			return err
		})
	}
	err = group.Wait()
	if messages, ok := errors.AsType[toolchain.CompileError](err); ok {
		return b, s.compileError(b.Number, messages.Error())
	}
	return b, err
}

func (s *Session) load(ctx context.Context, b *build, page render.Page) (render.Bundle, error) {
	if s.worker == nil {
		var err error
		if s.worker, err = startWorker(s.workerProgram, s.folder, s.stdout, s.stderr); err != nil {
			return nil, fmt.Errorf("the process for cells did not start: %w", err)
		}
	}
	for _, note := range b.Notes {
		fmt.Fprintln(s.stderr, note)
	}
	event, alive := s.worker.run(ctx, b.plugins, page)
	if !alive {
		return nil, s.ended(b.Plan)
	}
	if event.Steps < 0 {
		return nil, fmt.Errorf("the cell could not be loaded; restart the kernel (%s)", event.Failure.Message)
	}
	s.packages.MarkLoaded(b.packages)
	s.program.Commit(b.Plan, event.Steps)
	for _, note := range s.packages.Notes() {
		fmt.Fprintln(s.stderr, note)
	}
	if event.Failure != nil {
		failure := s.failure(b.Number, event.Failure)
		failure.Line = cmp.Or(failure.Line, b.LineOf(event.Steps))
		return nil, failure
	}
	return event.Result, nil
}

func (s *Session) replaceWorker() {
	s.Close()
	s.packages.Unload()
	s.program.LoseVariables()
}

// Reset forgets all that cells have declared. The versions of modules stay.
func (s *Session) Reset(ctx context.Context) (err error) {
	s.replaceWorker()
	s.program, err = program.New(context.WithoutCancel(ctx), s.packages)
	return err
}

// Require chooses versions of modules, given as to go get.
func (s *Session) Require(ctx context.Context, versions ...string) error {
	return s.settling(func() error { return s.packages.Require(ctx, versions...) })
}

// Close ends the worker.
func (s *Session) Close() {
	if s.worker != nil {
		s.worker.stop()
		s.worker = nil
	}
}

// Scope returns the names that there would be after code had run. It fetches nothing.
func (s *Session) Scope(code string) (*types.Package, cell.Packages) {
	ctx, cancel := context.WithCancel(toolchain.Offline(context.Background()))
	time.AfterFunc(assistLimit, cancel) // the packages are used after we return
	return s.program.Scope(ctx, code)
}

// Columns returns the names in the frame that a variable holds.
func (s *Session) Columns(variable string) []string {
	if s.worker == nil {
		return nil
	}
	return s.worker.columns(variable)
}
