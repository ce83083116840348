package session

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// startsGoroutine lists the functions that run their last argument as a go statement would.
var startsGoroutine = map[string]bool{"(*sync.WaitGroup).Go": true, "time.AfterFunc": true}

// text returns the source of a node with its globals renamed and the session's
// hooks put in. run is anyRun inside a function, and the cell's run outside.
func (t *translation) text(node ast.Node, run int) string {
	switch node := node.(type) {
	case *ast.Ident:
		return t.nameOf(node)
	case *ast.FuncDecl:
		return t.function(node, node.Type, node.Body)
	case *ast.FuncLit:
		return t.function(node, node.Type, node.Body)
	case *ast.Field:
		if t.unnamed[node] {
			return t.session.uniqueName("unused") + " " + t.text(node.Type, run)
		}
	case *ast.ForStmt:
		var variables []ast.Expr
		if init, ok := node.Init.(*ast.AssignStmt); ok {
			variables = init.Lhs
		}
		return t.withPrologue(node, node.Body, tick(run)+t.copies(variables, node.Body), run)
	case *ast.RangeStmt:
		return t.withPrologue(node, node.Body, tick(run)+t.copies([]ast.Expr{node.Key, node.Value}, node.Body), run)
	case *ast.AssignStmt:
		if node.Tok == token.ASSIGN && len(node.Lhs) == len(node.Rhs) || len(node.Rhs) > 1 {
			return t.splice(node, func(child ast.Node) string {
				if slices.Contains(node.Rhs, child.(ast.Expr)) {
					return t.assigned(child.(ast.Expr), run)
				}
				return t.text(child, run)
			})
		}
	case *ast.CallExpr:
		if object := callee(t.Info, node); object != nil && object == t.session.display && len(node.Args) == 1 {
			return t.displayCall(node.Args[0], run)
		}
		if f, ok := callee(t.Info, node).(*types.Func); ok && startsGoroutine[f.FullName()] {
			return t.splice(node, func(child ast.Node) string {
				if child == node.Args[len(node.Args)-1] {
					return hooks + ".Guard((" + t.text(child, run) + "))"
				}
				return t.text(child, run)
			})
		}
	case *ast.BranchStmt:
		if node.Tok == token.GOTO {
			return tick(run) + "; goto " + node.Label.Name
		}
	case *ast.GoStmt:
		return t.callLater("Go", node.Call, run)
	case *ast.DeferStmt:
		if run != anyRun {
			return t.callLater("Defer", node.Call, run)
		}
	case *ast.ReturnStmt:
		if run != anyRun {
			return hooks + ".Return(); return"
		}
		if len(node.Results) > 1 && t.readsNamedResult(node) {
			values, statements := t.captured(node.Results, run)
			return statements + "return " + strings.Join(values, ", ")
		}
	case *ast.IndexExpr, *ast.TypeAssertExpr:
		// yaegi leaves the value of a failed comma-ok as it was, so give it a fresh one.
		if results := resultsOf(t.Info, node.(ast.Expr)); len(results) == 2 {
			lookup := t.splice(node, func(child ast.Node) string { return t.text(child, run) })
			return fmt.Sprintf("func() (%[1]s, bool) { v%[2]s, ok%[2]s := %[3]s; return v%[2]s, ok%[2]s }()", t.typeText(results[0]), marker, lookup)
		}
	}
	return t.splice(node, func(child ast.Node) string {
		if stmt, ok := child.(*ast.ExprStmt); ok && run != anyRun && holdsStatements(node) && returnsOwnError(t.Info, stmt.X) {
			return "{" + t.discard(stmt) + "}"
		}
		return t.text(child, run)
	})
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

// displayCall stands for Display(argument).
func (t *translation) displayCall(argument ast.Expr, run int) string {
	var values, shown []string
	for i, result := range resultsOf(t.Info, argument) {
		values = append(values, fmt.Sprint("shown", marker, i))
		shown = append(shown, displayed(values[i], result))
	}
	return fmt.Sprintf("func() { %s := %s; %s.Show(%s) }()", strings.Join(values, ", "), t.text(argument, run), hooks, strings.Join(shown, ", "))
}

func tick(run int) string { return fmt.Sprintf("%s.Tick(%d)", hooks, run) }

func holdsStatements(node ast.Node) bool {
	switch node.(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		return true
	}
	return false
}

// splice returns the source of a node with each child replaced.
func (t *translation) splice(node ast.Node, replace func(child ast.Node) string) string {
	var out strings.Builder
	at := t.Offset(node.Pos())
	var visit func(child ast.Node) bool
	visit = func(child ast.Node) bool {
		if child == node || child == nil {
			return true
		}
		if decl, ok := node.(*ast.FuncDecl); ok && child == decl.Type {
			return true // it starts at "func", before the receiver and the name
		}
		out.WriteString(t.Text[at:t.Offset(child.Pos())] + replace(child))
		at = t.Offset(child.End())
		return false
	}
	ast.Inspect(node, visit)
	return out.String() + t.Text[at:max(at, t.Offset(node.End()))]
}

// function names unnamed parameters, for which yaegi sets no room aside.
func (t *translation) function(node ast.Node, signature *ast.FuncType, body *ast.BlockStmt) string {
	for _, parameter := range signature.Params.List {
		t.unnamed[parameter] = parameter.Names == nil
	}
	return t.withPrologue(node, body, hooks+".Enter()", anyRun)
}

func (t *translation) withPrologue(node ast.Node, body *ast.BlockStmt, prologue string, run int) string {
	return t.splice(node, func(child ast.Node) string {
		if child == body {
			return "{" + prologue + ";" + t.text(body, run)[1:]
		}
		return t.text(child, run)
	})
}

// callLater hands a call to a hook, with its arguments evaluated now. The outer
// function gives each call a frame of its own to keep them in.
func (t *translation) callLater(hook string, call *ast.CallExpr, run int) string {
	values, statements := t.captured(call.Args, run)
	if call.Ellipsis.IsValid() {
		values[len(values)-1] += "..."
	}
	return fmt.Sprintf("func() { %[1]s later%[2]s := func() { %[3]s(%[4]s) }; %[5]s.%[6]s(later%[2]s) }()",
		statements, marker, t.text(call.Fun, run), strings.Join(values, ", "), hooks, hook)
}

// captured returns statements that evaluate expressions into variables, and what then stands for each.
func (t *translation) captured(exprs []ast.Expr, run int) (values []string, statements string) {
	for _, expr := range exprs {
		value := t.text(expr, run)
		if operand := t.Info.Types[expr]; operand.Value == nil && !operand.IsNil() && len(resultsOf(t.Info, expr)) == 1 {
			name := t.session.uniqueName("captured")
			statements, value = statements+name+" := "+value+"; ", name
		}
		values = append(values, value)
	}
	return values, statements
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
