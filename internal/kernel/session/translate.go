package session

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/kernel/cell"
	"github.com/fusepath/fusepath/internal/kernel/render"
)

// A translation is a step in the form that yaegi is given.
type translation struct {
	*cell.Step
	session *Session
	run     int
	names   map[types.Object]string // of the globals that the step declares
	unnamed map[*ast.Field]bool
	sources []string
}

// translate rewrites a step. later holds the steps of its cell that follow it.
func (s *Session) translate(step *cell.Step, run int, later []*cell.Step) *translation {
	t := &translation{Step: step, session: s, run: run, names: map[types.Object]string{}, unnamed: map[*ast.Field]bool{}}
	for _, object := range step.Declared {
		t.names[object] = s.uniqueName(object.Name())
	}
	switch node := step.Nodes[0].(type) {
	case ast.Decl:
		var decls []string
		for _, decl := range step.Nodes {
			decls = append(decls, t.text(decl, anyRun))
		}
		t.sources = []string{strings.Join(decls, "\n")}
	case *ast.DeclStmt:
		for _, spec := range node.Decl.(*ast.GenDecl).Specs {
			t.declare(spec.(*ast.ValueSpec))
		}
	case *ast.AssignStmt:
		t.assign(node)
		t.warnOfUnreadErrors(node, later)
	case *ast.ExprStmt:
		if len(later) == 0 {
			t.addBlock(t.result(node))
		} else {
			t.addBlock(t.discard(node))
		}
	default:
		t.addBlock(t.text(node, run))
	}
	return t
}

// uniqueName gives each declaration a name of its own. yaegi mishandles
// redeclarations, and keeps the half-made names of code that it rejects.
func (s *Session) uniqueName(name string) string {
	s.serial++
	return fmt.Sprint(name, marker, s.serial)
}

// addBlock runs statements inside a function, where yaegi is at its most
// reliable and their temporary values can be collected.
func (t *translation) addBlock(statements string) {
	t.sources = append(t.sources, "(func() {\n"+statements+"\n})()")
}

func (t *translation) declare(spec *ast.ValueSpec) {
	var targets []ast.Expr
	for _, id := range spec.Names {
		targets = append(targets, id)
	}
	t.define(targets, spec.Values)
}

func (t *translation) assign(stmt *ast.AssignStmt) {
	if stmt.Tok != token.DEFINE {
		t.addBlock(t.text(stmt, t.run))
		return
	}
	t.define(stmt.Lhs, stmt.Rhs)
}

// define declares global variables with their types spelled out, and then
// assigns to them. A variable that exists with the same type is used again, so
// closures see the new value and a rerun does not keep the old one alive.
func (t *translation) define(targets, values []ast.Expr) {
	var left, right []string
	for _, target := range targets {
		object := t.Info.Defs[target.(*ast.Ident)]
		if object == nil || object.Name() == "_" {
			left = append(left, "_")
			continue
		}
		if old, ok := t.session.Lookup(object.Name()).(*types.Var); ok && values != nil && types.Identical(old.Type(), object.Type()) {
			t.names[object] = t.session.names[old]
		} else {
			t.sources = append(t.sources, "var "+t.names[object]+" "+t.typeText(object.Type()))
		}
		left = append(left, t.names[object])
	}
	for _, value := range values {
		right = append(right, t.assigned(value, t.run))
	}
	if right != nil {
		t.addBlock(strings.Join(left, ", ") + " = " + strings.Join(right, ", "))
	}
}

// warnOfUnreadErrors prints an error that is assigned and that the rest of the
// cell never reads. A compiler would have refused the unused variable.
func (t *translation) warnOfUnreadErrors(stmt *ast.AssignStmt, later []*cell.Step) {
	for _, target := range stmt.Lhs {
		id, ok := target.(*ast.Ident)
		if ok && id.Name != "_" && len(stmt.Rhs) == 1 && isError(t.Info.TypeOf(id)) && !isReadNext(id.Name, later) {
			if len(stmt.Lhs) > 1 || returnsOwnError(t.Info, stmt.Rhs[0]) {
				t.addBlock(fmt.Sprintf("if %[1]s != nil { %[2]s.Warn(%[3]q, %[1]s.Error()) }", t.text(id, t.run), hooks, id.Name))
			}
		}
	}
}

// isReadNext reports whether the steps read a variable before they assign to it.
func isReadNext(name string, steps []*cell.Step) bool {
	for _, step := range steps {
		var targets []ast.Expr
		if len(step.Nodes) > 0 {
			if stmt, ok := step.Nodes[0].(*ast.AssignStmt); ok {
				targets = stmt.Lhs
			}
			for id := range step.Info.Uses {
				if id.Name == name && !slices.Contains(targets, ast.Expr(id)) {
					return true
				}
			}
		}
		if slices.ContainsFunc(targets, func(e ast.Expr) bool { return types.ExprString(e) == name }) {
			return false
		}
	}
	return false
}

func isError(t types.Type) bool {
	return t != nil && types.Identical(t, types.Universe.Lookup("error").Type())
}

// callee returns the function that an expression calls by name, or nil.
func callee(info *types.Info, expr ast.Expr) types.Object {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok {
		return nil
	}
	switch fun := ast.Unparen(call.Fun).(type) {
	case *ast.Ident:
		return info.Uses[fun]
	case *ast.SelectorExpr:
		return info.Uses[fun.Sel]
	}
	return nil
}

func isFrom(object types.Object, path string) bool {
	return object != nil && object.Pkg() != nil && object.Pkg().Path() == path
}

// returnsOwnError reports whether expr is a call whose last result tells of its
// failure, unlike that of errors.New or fmt.Errorf.
func returnsOwnError(info *types.Info, expr ast.Expr) bool {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok || info.Types[call.Fun].IsType() {
		return false
	}
	if f := callee(info, call); isFrom(f, "errors") || isFrom(f, "fmt") && f.Name() == "Errorf" {
		return false
	}
	results := resultsOf(info, call)
	return len(results) > 0 && isError(results[len(results)-1])
}

func resultsOf(info *types.Info, expr ast.Expr) (results []types.Type) {
	tuple, ok := info.TypeOf(expr).(*types.Tuple)
	if !ok {
		return []types.Type{info.TypeOf(expr)}
	}
	for v := range tuple.Variables() {
		results = append(results, v.Type())
	}
	return results
}

// evaluate returns statements that put an expression's values into variables
// and fail the cell on its error, and the variables other than that error's.
func (t *translation) evaluate(expr ast.Expr) (statements string, values []string) {
	for i := range resultsOf(t.Info, expr) {
		values = append(values, fmt.Sprint("value", marker, i))
	}
	if len(values) == 0 {
		return t.text(expr, t.run), nil
	}
	statements = strings.Join(values, ", ") + " := " + t.text(expr, t.run) + "\n"
	if returnsOwnError(t.Info, expr) {
		statements += fmt.Sprintf("if %[1]s != nil { %[2]s.Fail(%[1]s.Error()) }\n", values[len(values)-1], hooks)
		values = values[:len(values)-1]
	}
	return statements, values
}

func (t *translation) discard(stmt *ast.ExprStmt) string {
	if t.Info.Types[stmt.X].IsNil() {
		return ""
	}
	statements, _ := t.evaluate(stmt.X)
	return statements
}

// result makes an expression the result of the cell.
func (t *translation) result(stmt *ast.ExprStmt) string {
	f := callee(t.Info, stmt.X)
	countsBytes := isFrom(f, "fmt") && strings.Contains(strings.ToLower(f.Name()), "print") && f.Name()[0] != 'S'
	if countsBytes || t.Info.Types[stmt.X].IsNil() {
		return t.discard(stmt)
	}
	statements, values := t.evaluate(stmt.X)
	if len(values) == 0 {
		return statements
	}
	for i, value := range values {
		values[i] = displayed(value, resultsOf(t.Info, stmt.X)[i])
	}
	return fmt.Sprintf("%s%s.Result(%d, %s)", statements, hooks, t.run, strings.Join(values, ", "))
}

// displayed returns an expression for a variable that keeps the display methods
// of a type declared in a cell.
func displayed(variable string, of types.Type) string {
	var pairs []string
	for _, m := range render.Methods {
		method, _, _ := types.LookupFieldOrMethod(of, true, nil, m.Name)
		if f, ok := method.(*types.Func); ok && isFrom(f, "main") && f.Signature().Params().Len() == 0 && f.Signature().Results().Len() == 1 {
			result := strings.NewReplacer("byte", "uint8", "any", "interface {}", "interface{}", "interface {}").
				Replace(f.Signature().Results().At(0).Type().String())
			if result == m.Result.String() {
				pairs = append(pairs, fmt.Sprintf("%q, %s.%s()", m.MIME, variable, m.Name))
			}
		}
	}
	if pairs == nil {
		return variable
	}
	return fmt.Sprintf("%s.Bundle(%s, %s)", hooks, variable, strings.Join(pairs, ", "))
}
