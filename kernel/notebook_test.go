package kernel

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
	"github.com/fusepath/fusepath/kernel/internal/interpreted"
	"github.com/fusepath/fusepath/kernel/internal/render"
	"github.com/fusepath/fusepath/kernel/internal/special"
)

// The two ways to run a cell.
const (
	compiler    = "compiled"
	interpreter = "interpreted"
)

var testdata, scratch string

// TestMain leaves the clone, so that cells import the kernel's own copy of the library.
func TestMain(m *testing.M) {
	var absErr, tempErr error
	testdata, absErr = filepath.Abs("testdata")
	scratch, tempErr = os.MkdirTemp("", "fusepath-tests")
	if err := errors.Join(absErr, tempErr, os.Chdir(scratch)); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// A notebook is a session whose output is gathered in a file.
type notebook struct {
	special.Session
	t      *testing.T
	output *os.File
	read   int
}

// spare holds compiled notebooks, which are quicker to reset than to start.
var spare struct {
	sync.Mutex
	notebooks []*notebook
}

// interpreting keeps to one interpreted notebook at a time, as the running cell's context belongs to the whole process.
var interpreting sync.Mutex

func newNotebook(t *testing.T, way string) *notebook {
	t.Helper()
	if way == interpreter {
		n := &notebook{t: t, output: appendOnly(t)}
		interpreting.Lock()
		t.Cleanup(interpreting.Unlock)
		n.Session = interpreted.New(n.output, n.output)
		t.Cleanup(func() { n.output.Close() })
		return n
	}
	spare.Lock()
	defer spare.Unlock()
	if len(spare.notebooks) == 0 {
		spare.notebooks = append(spare.notebooks, startCompiled(t))
	}
	n := spare.notebooks[0]
	n.t, spare.notebooks = t, spare.notebooks[1:]
	t.Cleanup(func() {
		if err := n.Reset(context.Background()); err != nil {
			t.Fatal(err)
		}
		n.take()
		spare.Lock()
		defer spare.Unlock()
		spare.notebooks = append(spare.notebooks, n)
	})
	return n
}

func startCompiled(t *testing.T) *notebook {
	t.Helper()
	folder, err := os.MkdirTemp(scratch, "")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := toolchain.Find(t.Context(), "", folder); err != nil {
		t.Skip("cells cannot be compiled, because ", err)
	}
	n := &notebook{output: appendOnly(t)}
	if n.Session, err = compiled.New(t.Context(), "", folder, n.output, n.output); err != nil {
		t.Fatal(err)
	}
	return n
}

func appendOnly(t *testing.T) *os.File {
	t.Helper()
	dir, err := os.MkdirTemp(scratch, "")
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.OpenFile(filepath.Join(dir, "output"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

var bothWays = []string{compiler, interpreter}

// eachWay runs a test in a new notebook of each way, in parallel.
func eachWay(t *testing.T, ways []string, test func(t *testing.T, n *notebook, way string)) {
	t.Helper()
	for _, way := range ways {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			test(t, newNotebook(t, way), way)
		})
	}
}

func (*notebook) Wait(string) func() { return func() {} }

func (n *notebook) Display(bundle render.Bundle) {
	for _, mime := range slices.Sorted(maps.Keys(bundle)) {
		switch data, isText := bundle[mime].(string); {
		case mime == "text/plain":
			fmt.Fprintln(n.output, data)
		case isText && mime != "image/png":
			fmt.Fprintf(n.output, "[%s] %s\n", mime, data)
		default:
			fmt.Fprintf(n.output, "[%s]\n", mime)
		}
	}
}

func (n *notebook) peek() string {
	all, _ := os.ReadFile(n.output.Name())
	return string(all[n.read:])
}

// await returns once text has been printed, or ctx has ended.
func (n *notebook) await(ctx context.Context, text string) {
	for ctx.Err() == nil && !strings.Contains(n.peek(), text) {
		time.Sleep(time.Millisecond)
	}
}

// context ends a little before go test gives up, so that a cell that hangs is named.
func (n *notebook) context() context.Context {
	const timeToReport = 20 * time.Second
	deadline, ok := n.t.Deadline()
	if !ok {
		return n.t.Context()
	}
	ctx, cancel := context.WithDeadline(n.t.Context(), deadline.Add(-timeToReport))
	n.t.Cleanup(cancel)
	return ctx
}

// take returns what has been printed since it was last called.
func (n *notebook) take() string {
	text := n.peek()
	n.read += len(text)
	return text
}

// run returns all that a cell printed, displayed and raised.
func (n *notebook) run(ctx context.Context, code string) string {
	result, err := special.Run(ctx, n, code, n)
	n.Display(result)
	switch failure, ok := errors.AsType[*cell.Error](err); {
	case ok && failure.Kind == cell.Invalid:
		fmt.Fprintf(n.output, "! %d:%d: %s", failure.Line, failure.Column, strings.Join(append([]string{failure.Message}, failure.Trace...), "\n"))
	case ok:
		fmt.Fprintf(n.output, "! %s on line %d: %s", failure.Kind, failure.Line, strings.Join(append([]string{failure.Message}, failure.Trace...), "\n"))
	case err != nil:
		fmt.Fprint(n.output, "! ", err)
	}
	return strings.TrimSpace(n.take())
}

func (n *notebook) expect(code, want string) {
	n.t.Helper()
	if got := n.run(n.context(), code); got != want {
		n.t.Errorf("%s\n--- got:\n%s\n--- want:\n%s", code, got, want)
	}
}
