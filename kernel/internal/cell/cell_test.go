package cell

import (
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
