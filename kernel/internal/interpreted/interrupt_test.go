package interpreted

import (
	"context"
	"runtime"
	"strings"
	"testing"
	"time"
)

const interruptSetup = `import (
	"context"
	"fmt"
	"time"
	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)
n := 41
next := func() int { return n + 1 }
func spin() { again: goto again }
func stubborn() { for { func() { defer func() { recover() }(); spin() }() } }
wake := make(chan bool)
kept := context.Background()
y, _ := datasets.Picture(700, 1)`

func isRunning(function string) bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), function)
}

// interruptIn runs code, and interrupts it once a goroutine is in the named function.
func interruptIn(t *testing.T, n *notebook, function, code string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for ctx.Err() == nil && !isRunning(function) {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	if got := n.run(ctx, code); got != "! Interrupted on line 1: the cell was interrupted" {
		t.Errorf("%s: got %q", code, got)
	}
}

func awaitExitFrom(t *testing.T, function string) {
	t.Helper()
	for deadline := time.Now().Add(10 * time.Second); isRunning(function); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s is still running", function)
		}
	}
}

func TestInterruptStopsTheWorkAndKeepsTheState(t *testing.T) {
	const interpreted, native = "yaegi/interp.runCfg", "fusedlasso/graph.Fit"
	n := newNotebook(t)
	if got := n.run(t.Context(), interruptSetup); got != "" {
		t.Fatal(got)
	}
	for code, function := range map[string]string{
		"for {}":                interpreted,
		"spin()":                interpreted,
		"stubborn()":            interpreted,
		"time.Sleep(time.Hour)": interpreted,
		"graph.Fit(context.Background(), y, graph.Grid(700, 700), graph.Options{})":                        native,
		"p, err := graph.Fit(kept, y, graph.Grid(700, 700), graph.Options{})":                              native,
		`fusedlasso.FitGraph(y, "y", graph.Grid(700, 700), fusedlasso.Options{Lambda2: 9, Context: kept})`: "fusedlasso.FitGraph",
		`fusedlasso.FitGraph(y, "y", graph.Grid(700, 700), fusedlasso.Options{Lambda2: 9})`:                "fusedlasso.FitGraph",
	} {
		interruptIn(t, n, function, code)
		awaitExitFrom(t, function)
		if got := n.run(t.Context(), "next()"); got != "42" {
			t.Errorf("after %s: got %q", code, got)
		}
	}
	if got := n.run(t.Context(), "p, _ := graph.Fit(kept, y[:3], graph.Chain(3), graph.Options{}); p.Len()"); got != "3" {
		t.Errorf("a context from before the interrupts gave %q", got)
	}
}

func TestABlockedStatementIsLeftBehind(t *testing.T) {
	n := newNotebook(t)
	n.run(t.Context(), "wake := make(chan bool); turns := 0")
	interruptIn(t, n, "reflect.chanrecv", "for { <-wake; turns++ }")
	n.run(t.Context(), "close(wake)")
	awaitExitFrom(t, "yaegi/interp.runCfg")
	if got := n.run(t.Context(), "turns"); got != "1" {
		t.Errorf("the loop went on for %s turns", got)
	}
}

func TestInterruptSparesCallbacksFromCompiledGoroutines(t *testing.T) {
	n := newNotebook(t)
	n.run(t.Context(), `import "context"
ctx, cancel := context.WithCancel(context.Background())
called := make(chan bool, 1)
context.AfterFunc(ctx, func() { for i := 0; i < 2; i++ {}; called <- true })`)
	interruptIn(t, n, "interpreted.(*Session).sleep", `import "time"; defer cancel(); time.Sleep(time.Hour)`)
	awaitExitFrom(t, "context.(*afterFuncCtx)")
	if got := n.run(t.Context(), "<-called"); got != "true" {
		t.Errorf("got %q", got)
	}
}

func TestAPanicInAFoldFailsOnlyTheCell(t *testing.T) {
	n := newNotebook(t)
	n.run(t.Context(), `import (
	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)
x, y, _ := datasets.Regression(30, 5, 1)
fail := func(float64) { panic("in a fold") }`)
	for _, code := range []string{
		`fusedlasso.FitRegression(x, "x1", fusedlasso.Options{Choose: "cv", Progress: fail})`,
		`general.CrossValidate(context.Background(), x, y, graph.Chain(5), general.CVOptions{Options: general.Options{Progress: fail}})`,
	} {
		if got := n.run(t.Context(), code); got != "! Panic on line 1: in a fold" {
			t.Errorf("%s: got %q", code, got)
		}
	}
}
