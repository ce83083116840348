package interpreted

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/fusepath/fusepath/kernel/internal/assist"
	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// What cells print and show is tested in package kernel, for both ways to run them.

type notebook struct{ *Session }

func newNotebook(testing.TB) *notebook { return &notebook{New(io.Discard, io.Discard)} }

// run returns a cell's value or its error.
func (n *notebook) run(ctx context.Context, code string) string {
	result, err := n.Run(ctx, code, nil)
	if failure, ok := errors.AsType[*cell.Error](err); ok {
		return fmt.Sprintf("! %s on line %d: %s", failure.Kind, failure.Line, failure.Message)
	}
	text, _ := result["text/plain"].(string)
	return text
}

// FuzzScope checks that no half-typed cell makes the checker or its helpers panic.
func FuzzScope(f *testing.F) {
	for _, code := range []string{
		`import "strings"; var b strings.Builder; b.Len()`,
		"type a b\ntype b struct{ n int }\nfunc (x *a) m() {}\nv := a{1}\nv.m()",
		"package main\nvar n = 1\nfunc main() { for i := range n { _ = min(i, 2) } }",
		"type n int\ntype m = n\nfunc (m) f() {}",
	} {
		f.Add(code)
	}
	session := newNotebook(f).Session
	f.Fuzz(func(t *testing.T, code string) {
		if _, err := session.plan(code); err != nil && err.Error() == "" {
			t.Error("an error has no message")
		}
		if _, start := assist.Complete(session, code, len(code)); start < 0 || start > len(code) {
			t.Errorf("a completion starts at %d", start)
		}
		assist.Inspect(session, code, len(code)/2)
	})
}
