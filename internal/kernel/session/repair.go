package session

// These rewrites cover for valid Go that yaegi runs wrongly without a word.
// testdata/language.txt and testdata/library.txt hold a case of each.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// function starts a function with its hook. It names unnamed parameters, for
// which yaegi sets no room aside, and zeroes named results, which would
// otherwise start with what the previous call from that place returned.
func (t *translation) function(node ast.Node, signature *ast.FuncType, body *ast.BlockStmt) string {
	for _, parameter := range signature.Params.List {
		t.unnamed[parameter] = parameter.Names == nil
	}
	prologue := hooks + ".Enter()"
	if signature.Results != nil {
		for _, result := range signature.Results.List {
			for _, name := range result.Names {
				prologue += fmt.Sprintf("; var %[1]s %[2]s; %[3]s = %[1]s", t.session.uniqueName("zero"), t.text(result.Type, anyRun), name.Name)
			}
		}
	}
	return t.withPrologue(node, body, prologue, anyRun)
}

func (t *translation) assignment(stmt *ast.AssignStmt, run int) string {
	if len(stmt.Lhs) > len(stmt.Rhs) && slices.ContainsFunc(stmt.Lhs, t.isMapEntry) {
		// yaegi drops a map entry that is one of several results.
		define, assign := t.throughVariables(stmt, run)
		return "func() { " + define + "; " + assign + " }()"
	}
	return t.splice(stmt, func(child ast.Node) string {
		if value := child.(ast.Expr); slices.Contains(stmt.Rhs, value) && (stmt.Tok == token.ASSIGN || len(stmt.Rhs) > 1) {
			return t.assigned(value, run)
		}
		return t.text(child, run)
	})
}

// throughVariables splits "a, b = e" into "x, y := e" and "a, b = x, y".
func (t *translation) throughVariables(stmt *ast.AssignStmt, run int) (define, assign string) {
	var targets, results []string
	for _, target := range stmt.Lhs {
		targets, results = append(targets, t.text(target, run)), append(results, t.session.uniqueName("result"))
	}
	return strings.Join(results, ", ") + " := " + t.text(stmt.Rhs[0], run), strings.Join(targets, ", ") + " = " + strings.Join(results, ", ")
}

// receiveCase rewrites "case x = <-c:", as yaegi can receive only into new variables.
func (t *translation) receiveCase(clause *ast.CommClause, receive *ast.AssignStmt, run int) string {
	define, assign := t.throughVariables(receive, run)
	text := "case " + define + ": " + assign
	for _, stmt := range clause.Body {
		text += "\n" + t.text(stmt, run)
	}
	return text
}

func (t *translation) isMapEntry(target ast.Expr) bool {
	index, ok := ast.Unparen(target).(*ast.IndexExpr)
	if ok {
		_, ok = t.Info.TypeOf(index.X).Underlying().(*types.Map)
	}
	return ok
}

// lookup gives a comma-ok expression fresh variables, since yaegi leaves the
// value as it was when ok is false.
func (t *translation) lookup(expr ast.Expr, run int) string {
	results := resultsOf(t.Info, expr)
	if len(results) != 2 {
		return t.unchanged(expr, run)
	}
	return fmt.Sprintf("func() (%[1]s, bool) { v%[2]s, ok%[2]s := %[3]s; return v%[2]s, ok%[2]s }()", t.typeText(results[0]), marker, t.unchanged(expr, run))
}

// assigned returns the right side of an assignment. Parentheses turn off a
// shortcut by which yaegi stores such values directly, often in the wrong place.
func (t *translation) assigned(value ast.Expr, run int) string {
	switch value.(type) {
	case *ast.CallExpr, *ast.CompositeLit, *ast.UnaryExpr:
		if _, several := t.Info.TypeOf(value).(*types.Tuple); !several && t.Info.Types[value].Value == nil {
			return "(" + t.text(value, run) + ")"
		}
	}
	return t.text(value, run)
}

// copies gives each turn of a loop its own variables, as Go does and yaegi does
// not. It leaves out those that the body changes, or that cannot outlive a turn.
func (t *translation) copies(variables []ast.Expr, body *ast.BlockStmt) (statements string) {
	escapes, changed := false, map[string]bool{}
	for node := range ast.Preorder(body) {
		switch node := node.(type) {
		case *ast.FuncLit:
			escapes = true
		case *ast.UnaryExpr:
			escapes = escapes || node.Op == token.AND
		case *ast.IncDecStmt:
			changed[types.ExprString(node.X)] = true
		case *ast.AssignStmt:
			for _, target := range node.Lhs {
				changed[types.ExprString(target)] = true
			}
		}
	}
	for _, variable := range variables {
		if id, ok := variable.(*ast.Ident); ok && escapes && id.Name != "_" && t.Info.Defs[id] != nil && !changed[id.Name] {
			statements += ";" + id.Name + " := " + id.Name
		}
	}
	return statements
}

// readsNamedResult finds a return such as "return b, a", whose results yaegi
// would overwrite before it has read them all.
func (t *translation) readsNamedResult(stmt *ast.ReturnStmt) bool {
	for node := range ast.Preorder(stmt) {
		if id, ok := node.(*ast.Ident); ok {
			if v, ok := t.Info.Uses[id].(*types.Var); ok && v.Kind() == types.ResultVar {
				return true
			}
		}
	}
	return false
}
