package assist

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// A Match is one way to complete a word.
type Match struct {
	Text      string
	Type      string // a variable's type, or the kind of any other thing
	Signature string
}

// placeholder stands for the word that is being typed, which may be empty or a keyword.
const placeholder = "ǁ"

var openImport = regexp.MustCompile(`(?:^|\n)\s*import\s*(?:\([^)]*[\n;]\s*|\(\s*)?(?:[\w.]+\s+)?"$`)

// Complete lists what can replace code[start:cursor]: import paths, column
// names, the fields of a literal, what can follow a dot, or names in scope.
func Complete(n Notebook, code string, cursor int) (matches []Match, start int) {
	before := code[:cursor]
	if start = openString(before); start >= 0 {
		if openImport.MatchString(before[:start]) {
			return importPaths(n, before[start:]), start
		}
		return columns(n, before[:start], before[start:]), start
	}
	start = wordStart(before)
	w := lastWord(n, before[:start]+placeholder)
	for _, objects := range [][]types.Object{w.literalFields(), w.candidates(strings.HasSuffix(before[:start], "."))} {
		for _, object := range objects {
			isOurs := object.Pkg() == nil || object.Pkg().Path() == "main"
			if name := object.Name(); strings.HasPrefix(name, before[start:]) && IsTyped(name) && (isOurs || object.Exported()) {
				matches = append(matches, matchOf(object))
			}
		}
		if matches != nil {
			break
		}
	}
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(a.Text, b.Text) })
	return slices.CompactFunc(matches, func(a, b Match) bool { return a.Text == b.Text }), start
}

func matchOf(object types.Object) Match {
	switch object.(type) {
	case *types.Func:
		return Match{object.Name(), "function", strings.TrimPrefix(TypeString(object.Type()), "func")}
	case *types.Builtin:
		return Match{Text: object.Name(), Type: "function"}
	case *types.TypeName:
		return Match{Text: object.Name(), Type: "type"}
	case *types.PkgName:
		return Match{Text: object.Name(), Type: "package"}
	}
	return Match{Text: object.Name(), Type: TypeString(object.Type())}
}

func importPaths(n Notebook, typed string) (matches []Match) {
	_, packages := n.Scope("")
	for _, path := range packages.Paths() {
		if strings.Contains(path, typed) {
			matches = append(matches, Match{Text: path, Type: "package"})
		}
	}
	return matches
}

// columns offers the names in the frames that the statement mentions, or else in all frames.
func columns(n Notebook, before, typed string) (matches []Match) {
	pkg, _ := n.Scope("")
	mentioned := strings.FieldsFunc(before[cell.Finished(before):], func(r rune) bool { return !isWordRune(r) })
	var names []string
	for _, variables := range [][]string{mentioned, pkg.Scope().Names()} {
		for _, name := range variables {
			if v, ok := pkg.Scope().Lookup(name).(*types.Var); ok && mayHaveColumns(v.Type()) {
				names = append(names, n.Columns(name)...)
			}
		}
		if names != nil {
			break
		}
	}
	offered := map[string]bool{}
	for _, name := range names {
		if quoted := strconv.Quote(name); strings.HasSuffix(before, `"`) {
			name = quoted[1 : len(quoted)-1]
		}
		if strings.HasPrefix(strings.ToLower(name), strings.ToLower(typed)) && !offered[name] {
			matches, offered[name] = append(matches, Match{Text: name, Type: "column"}), true
		}
	}
	return matches
}

func mayHaveColumns(t types.Type) bool {
	method, _, _ := types.LookupFieldOrMethod(t, false, nil, "Names")
	_, isMap := t.Underlying().(*types.Map)
	return method != nil || isMap
}

// literalFields returns the fields that could be the word, if it starts an element of a struct literal.
func (w word) literalFields() (fields []types.Object) {
	if len(w.stack) == 0 {
		return nil
	}
	literal, ok := w.stack[len(w.stack)-1].(*ast.CompositeLit)
	if !ok || literal.Type == w.id || w.info.TypeOf(literal) == nil {
		return nil
	}
	if all, ok := cell.Pointee(w.info.TypeOf(literal)).Underlying().(*types.Struct); ok {
		for field := range all.Fields() {
			if !slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
				given, ok := element.(*ast.KeyValueExpr)
				return ok && types.ExprString(given.Key) == field.Name()
			}) {
				fields = append(fields, field)
			}
		}
	}
	return fields
}

// candidates returns the objects that the word could name, innermost first.
func (w word) candidates(afterDot bool) (objects []types.Object) {
	if afterDot {
		return w.selectable()
	}
	scope, at := w.pkg.Scope(), token.NoPos
	if w.id != nil {
		at = w.id.Pos()
		for _, inner := range w.info.Scopes {
			if inner.Contains(at) && depth(inner) > depth(scope) {
				scope = inner
			}
		}
	}
	for outer := scope; outer != nil; outer = outer.Parent() {
		for _, name := range outer.Names() {
			if _, visible := scope.LookupParent(name, at); outer == w.pkg.Scope() || visible == outer.Lookup(name) {
				objects = append(objects, outer.Lookup(name))
			}
		}
	}
	return objects
}

func depth(scope *types.Scope) (n int) {
	for ; scope != nil; scope = scope.Parent() {
		n++
	}
	return n
}

func (w word) selectable() (objects []types.Object) {
	if len(w.stack) == 0 {
		return nil
	}
	selector, ok := w.stack[len(w.stack)-1].(*ast.SelectorExpr)
	if !ok {
		return nil
	}
	id, _ := selector.X.(*ast.Ident)
	if imported, ok := w.info.Uses[id].(*types.PkgName); ok {
		for _, name := range imported.Imported().Scope().Names() {
			objects = append(objects, imported.Imported().Scope().Lookup(name))
		}
	} else if t := w.info.TypeOf(selector.X); t != nil {
		objects = members(t)
	}
	return objects
}

func members(t types.Type) (objects []types.Object) {
	t = cell.Pointee(t)
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		objects = append(objects, method.Obj())
	}
	for queue, seen := []types.Type{t}, map[types.Type]bool{}; len(queue) > 0; queue = queue[1:] {
		if fields, ok := cell.Pointee(queue[0]).Underlying().(*types.Struct); ok && !seen[fields] {
			seen[fields] = true
			for field := range fields.Fields() {
				objects = append(objects, field)
				if field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	return objects
}
