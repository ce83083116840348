// Package assist answers Tab and Shift+Tab. It closes the brackets of the
// statement at the cursor, and asks go/types what the word there could be.
package assist

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// A Notebook is what cells have declared so far.
type Notebook interface {
	// Scope returns a package, ours to change, with the names that there would be after code had run.
	Scope(code string) (*types.Package, cell.Packages)
	// Doc returns an object's declaration and doc comment, or "".
	Doc(types.Object) string
	// Columns returns the names in the frame that a variable holds.
	Columns(variable string) []string
}

// A word is an identifier, and what is known of its place.
type word struct {
	pkg   *types.Package
	info  *types.Info
	id    *ast.Ident // nil if the code around it cannot be read
	stack []ast.Node // outermost first
}

// lastWord reads code that ends with an identifier.
func lastWord(n Notebook, code string) word {
	finished := cell.Finished(code)
	pkg, packages := n.Scope(code[:finished])
	text := code[finished:]
	closers, _ := openBrackets(text)
	for i := -1; i <= len(closers); i++ {
		closed := text + closers
		if i >= 0 { // the cursor may be in the header of an if or a for
			closed = text + closers[:i] + "{}" + closers[i:]
		}
		if steps, err := cell.Parse(token.NewFileSet(), closed); err == nil && len(steps) > 0 {
			return find(pkg, packages, steps[0], len(text))
		}
	}
	return word{pkg: pkg}
}

// find checks a step, and returns the identifier in it that ends at an offset.
func find(pkg *types.Package, packages cell.Packages, step *cell.Step, end int) word {
	w := word{pkg: pkg}
	if _, isImport := step.Imports(); isImport {
		return w
	}
	ast.PreorderStack(step.Nodes[0], nil, func(node ast.Node, stack []ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && step.Offset(id.End()) == end {
			w.id, w.stack = id, slices.Clone(stack)
		}
		return true
	})
	if fn, ok := step.Nodes[0].(*ast.FuncDecl); ok && fn.Recv != nil { // its type was declared elsewhere
		fn.Type.Params.List, fn.Recv = append(fn.Recv.List, fn.Type.Params.List...), nil
	}
	if implied := cell.Implied(packages, step.Check(pkg), step.Nodes...); len(implied) > 0 {
		for name, standard := range implied {
			pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, name, standard))
		}
		step.Check(pkg)
	}
	w.info = step.Info
	return w
}

// openBrackets returns what would close the brackets that text leaves open, and where those are, innermost first.
func openBrackets(text string) (closers string, offsets []int) {
	for offset, tok := range tokens(text) {
		if closer, opens := map[token.Token]string{token.LPAREN: ")", token.LBRACK: "]", token.LBRACE: "}"}[tok]; opens {
			closers, offsets = closer+closers, slices.Insert(offsets, 0, offset)
		} else if closers != "" && tok.String() == closers[:1] {
			closers, offsets = closers[1:], offsets[1:]
		}
	}
	return closers, offsets
}

func tokens(text string) func(yield func(offset int, tok token.Token) bool) {
	return func(yield func(int, token.Token) bool) {
		file := token.NewFileSet().AddFile("", -1, len(text))
		var lexer scanner.Scanner
		lexer.Init(file, []byte(text), nil, 0)
		for pos, tok, _ := lexer.Scan(); tok != token.EOF && yield(file.Offset(pos), tok); {
			pos, tok, _ = lexer.Scan()
		}
	}
}

// openString returns the offset after the quote of a string that text ends in, or -1.
func openString(text string) int {
	start := -1
	for offset, tok := range tokens(text + "\x00") { // which is an illegal token, except in a string
		if tok == token.STRING {
			start = offset + 1
		} else if tok != token.SEMICOLON {
			start = -1
		}
	}
	return start
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func wordStart(text string) int { return len(strings.TrimRightFunc(text, isWordRune)) }

// IsExpression reports whether text would be a valid expression after code had run.
func IsExpression(n Notebook, code, text string) bool {
	steps, err := cell.Parse(token.NewFileSet(), text)
	if err != nil || len(steps) != 1 {
		return false
	}
	pkg, packages := n.Scope(code)
	find(pkg, packages, steps[0], 0)
	return len(steps[0].Check(pkg)) == 0
}
