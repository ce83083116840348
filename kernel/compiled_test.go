package kernel

import (
	"context"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/kernel/internal/special"
)

// interrupt runs code, and interrupts it once it has printed "go ".
func (n *notebook) interrupt(code string) string {
	ctx, cancel := context.WithCancel(n.context())
	defer cancel()
	before := *n
	go func() {
		before.await(ctx, "go ")
		cancel()
	}()
	return n.run(ctx, code)
}

func TestInterruptStopsCompiledWorkAndKeepsTheVariables(t *testing.T) {
	t.Parallel()
	n := newNotebook(t, compiler)
	n.expect(`import ("github.com/fusepath/fusepath/fusedlasso"; "github.com/fusepath/fusepath/fusedlasso/graph")
func spin() { again: goto again }
func stubborn() { for { func() { defer func() { recover() }(); spin() }() } }
func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }
func wait(ctx context.Context) (int, error) { <-ctx.Done(); return 0, ctx.Err() }
// endless makes a fit last until the interrupt, however quick the machine.
func endless(options fusedlasso.Options) error {
	for {
		if _, err := fusedlasso.FitGraph([]float64{1, 2, 3, 5}, "y", graph.Grid(2, 2), options); err != nil { return err }
	}
}
kept, cancel := context.WithCancel(context.Background())
answer, turns, ticks := 42, 0, make(chan int)
go func() { for { ticks <- 1 } }()`, "")
	for _, code := range []string{
		"for { turns++ }", "stubborn()", "answer := fib(200)", "time.Sleep(time.Hour)", "answer, err := wait(context.Background())",
		"answer, _ = wait(kept)", "var group sync.WaitGroup; group.Go(spin); go spin(); group.Wait()",
		"endless(fusedlasso.Options{Lambda2: 1, Context: kept})",
	} {
		if got := n.interrupt(`fmt.Print("go "); ` + code); !strings.HasPrefix(got, "go ! Interrupted on line 1: ") {
			t.Errorf("%s: got %q", code, got)
		}
	}
	n.expect("fmt.Sprint(answer, <-ticks + <-ticks, kept.Err())", "42 2 <nil>")

	// One statement both prints and blocks, or the interrupt could stop the cell between the two.
	n.expect(`wake := make(chan int)
func announced() chan int { fmt.Print("go "); return wake }`, "")
	if got := n.interrupt("answer := <-announced()"); !strings.HasSuffix(got, "was left behind") {
		t.Fatalf("a blocked statement gave %q", got)
	}
	n.expect("wake <- 1; runtime.Gosched(); answer", "42")
}

func TestTheProcessEnds(t *testing.T) {
	t.Parallel()
	const kept = " Imports, types and functions are kept."
	n := newNotebook(t, compiler)
	n.expect("type pair struct{ a, b int }\nscale, name := 3, `x`\nfunc scaled(n int) int { return scale * n }", "")
	n.expect(`fmt.Println("bye"); os.Exit(3)`, "bye\n! Process ended on line 0: exit status 3\nThese variables were lost: scale, name."+kept)
	n.expect("pair{1, 2}", "{1 2}")
	n.expect("scaled(2)", "! 1:1: scale was lost when the process ended: run again the cell that sets it")
	n.expect("scale := 5; scaled(2)", "10")
	n.expect("var lock sync.Mutex\nlock.Unlock()",
		"! Process ended on line 2: fatal error: sync: unlock of unlocked mutex\nThese variables were lost: scale."+kept)
	n.expect("func forever(n int) int { return forever(n+1) + 1 }", "")
	n.expect("debug.SetMaxStack(1 << 20)\nforever(0)",
		"! Process ended on line 2: fatal error: stack overflow\nNo variables were lost."+kept+
			"\nin an earlier cell, line 1: func forever(n int) int { return forever(n+1) + 1 }")
	n.expect("runtime.GC(); runtime.GC(); time.Sleep(time.Millisecond); println(`still`, 1)", "still 1")
}

func TestPanicsNameTheirLines(t *testing.T) {
	t.Parallel()
	n := newNotebook(t, compiler)
	n.expect("func at(y []int, i int) int {\n\treturn y[i]\n}", "")
	n.expect("func last(y []int) int {\n\treturn at(y, len(y))\n}\nfor range 2 {\n\tlast([]int{1})\n}",
		"! Panic on line 2: runtime error: index out of range [1] with length 1\nin an earlier cell, line 2: return y[i]\ncalled from line 5: last([]int{1})")
	if got := n.run(n.context(), "\nstrings.Repeat(`a`, -1)"); !strings.HasPrefix(got, "! Panic on line 2: strings: negative Repeat count\nraised in strings.Repeat (") {
		t.Errorf("got %q", got)
	}
	n.expect("type box struct{}\nfunc (box) size() int { return 1 }\nfunc big(b box) bool { return b.size() > 0 }", "")
	n.expect(`func (box) size() string { return "" }`, "")
	if got := n.run(n.context(), "big(box{})"); !strings.HasPrefix(got, "! 0:0: invalid operation: b.size() > 0") ||
		!strings.HasSuffix(got, "in an earlier cell, line 3: func big(b box) bool { return b.size() > 0 }") {
		t.Errorf("got %q", got)
	}
}

func TestAPanicInAGoroutineIsPrinted(t *testing.T) {
	t.Parallel()
	eachWay(t, bothWays, func(t *testing.T, n *notebook, _ string) {
		const want = "panic in a goroutine: in the background\n"
		if _, err := special.Run(n.context(), n, `kept := 42; go func() { panic("in the background") }()`, n); err != nil {
			t.Fatal(err)
		}
		n.await(n.context(), want)
		if got := n.take(); got != want {
			t.Errorf("got %q", got)
		}
		n.expect("kept", "42")
	})
}

func TestAChangeOfMethodsIsOwnedUpToWhereItCannotReach(t *testing.T) {
	t.Parallel()
	n := newNotebook(t, compiler)
	n.expect("type unit struct{}\nisUnit := func(v any) bool { _, ok := v.(unit); return ok }", "")
	if got := n.run(n.context(), "func (unit) more() {}\n_ = 1"); !strings.HasPrefix(got, "The methods of unit have changed.") {
		t.Errorf("got %q", got)
	}
}
