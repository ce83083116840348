package cell

import (
	"reflect"
	"strings"
	"testing"
)

func TestCompleteness(t *testing.T) {
	for want, cells := range map[string][]string{
		"complete":   {"", "1", "x := undefined", "func f() {}\nf()", `import "fmt"; fmt.Println("}")`},
		"incomplete": {"for {", "f(1,", "x := `text", "x := 1 +", "func f() {\n\treturn", "import (", "/* note"},
		"invalid":    {"x := := 1", "}", "f(1))", `x := "text`},
	} {
		for _, code := range cells {
			if got := Completeness(code); got != want {
				t.Errorf("%q is %s, want %s", code, got, want)
			}
		}
	}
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
	library := NewLibrary(map[string]map[string]reflect.Value{
		"strings/strings": {"Builder": reflect.ValueOf((*strings.Builder)(nil))},
	}, func(string) string { return "" })
	f.Fuzz(func(t *testing.T, code string) {
		scope := NewScope(library)
		if _, err := scope.Plan(code); err != nil && err.Error() == "" {
			t.Error("an error has no message")
		}
		if _, start := scope.Complete(code, len(code)); start < 0 || start > len(code) {
			t.Errorf("a completion starts at %d", start)
		}
		scope.Inspect(code, len(code)/2)
	})
}
