package interpreted

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// text returns the source of a node with its globals renamed and the session's
// hooks put in. run is anyRun inside a function, and the cell's run outside.
func (t *translation) text(node ast.Node, run int) string {
	if folded, ok := t.folded(node); ok {
		return folded
	}
	switch node := node.(type) {
	case *ast.Ident:
		return t.nameOf(node)
	case *ast.FuncDecl:
		return t.function(node, node.Type, node.Body)
	case *ast.FuncLit:
		if t.detached[node] {
			return fmt.Sprintf("(func() %s { return %s }())", t.typeText(t.Info.TypeOf(node)), t.function(node, node.Type, node.Body))
		}
		return t.function(node, node.Type, node.Body)
	case *ast.Field:
		if t.unnamed[node] {
			return t.session.uniqueName("unused") + " " + t.text(node.Type, run)
		}
	case *ast.ForStmt:
		return t.forLoop(node, run)
	case *ast.RangeStmt:
		return t.rangeLoop(node, run)
	case *ast.SwitchStmt:
		return t.switchByNumber(node, nil, run)
	case *ast.SelectStmt:
		return t.selectWithExit(node, nil, run)
	case *ast.CaseClause: // of a type switch
		if node.Body == nil {
			return t.unchanged(node, run) + tick(run) + ";"
		}
	case *ast.LabeledStmt:
		return t.labeled(node, run)
	case *ast.AssignStmt:
		return t.assignment(node, run)
	case *ast.CommClause:
		if receive, ok := node.Comm.(*ast.AssignStmt); ok && receive.Tok == token.ASSIGN {
			return t.receiveCase(node, receive, run)
		}
		if node.Body == nil { // it would end the function
			return t.unchanged(node, run) + tick(run) + ";"
		}
	case *ast.CallExpr:
		return t.call(node, run)
	case *ast.BranchStmt:
		return t.branch(node, run)
	case *ast.GoStmt:
		return t.callLater("Go", node.Call, run)
	case *ast.DeferStmt:
		if run != anyRun {
			return t.callLater("Defer", node.Call, run)
		}
		statements, call := t.withArgumentsNow(node.Call, run)
		return statements + "defer " + call
	case *ast.ReturnStmt:
		if run != anyRun {
			return hooks + ".Return(); return"
		}
		if len(node.Results) > 1 && t.readsNamedResult(node) {
			values, statements := t.captured(node.Results, run)
			return statements + "return " + strings.Join(values, ", ")
		}
		return t.splice(node, func(result ast.Node) string { return t.returned(result.(ast.Expr)) })
	case *ast.IndexExpr, *ast.TypeAssertExpr:
		return t.lookup(node.(ast.Expr), run)
	}
	return t.splice(node, func(child ast.Node) string {
		if stmt, ok := child.(ast.Stmt); ok && holdsStatements(node) {
			return t.statement(stmt, run)
		}
		return t.text(child, run)
	})
}

// unchanged returns the source of a node with only its children rewritten.
func (t *translation) unchanged(node ast.Node, run int) string {
	return t.splice(node, func(child ast.Node) string { return t.text(child, run) })
}

func (t *translation) call(call *ast.CallExpr, run int) string {
	object := t.Callee(call)
	if object != nil && object == t.session.display && len(call.Args) == 1 {
		return t.displayCall(call.Args[0], run)
	}
	if builtin, ok := object.(*types.Builtin); ok && (builtin.Name() == "min" || builtin.Name() == "max") {
		return t.extreme(call, builtin.Name(), run)
	}
	return t.splice(call, func(child ast.Node) string {
		if t.StartsGoroutine(call) && child == call.Args[len(call.Args)-1] {
			return hooks + ".Guard((" + t.text(child, run) + "))"
		}
		return t.text(child, run)
	})
}

// displayCall stands for Display(argument).
func (t *translation) displayCall(argument ast.Expr, run int) string {
	var values, shown []string
	for i, result := range t.Results(argument) {
		values = append(values, fmt.Sprint("shown", marker, i))
		shown = append(shown, displayed(values[i], result))
	}
	return fmt.Sprintf("func() { %s := %s; %s.Show(%s) }()", strings.Join(values, ", "), t.text(argument, run), hooks, strings.Join(shown, ", "))
}

func tick(run int) string { return fmt.Sprintf("%s.Tick(%d)", hooks, run) }

func holdsStatements(node ast.Node) bool {
	switch node.(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		return true
	}
	return false
}

// splice returns the source of a node with each child replaced.
func (t *translation) splice(node ast.Node, replace func(child ast.Node) string) string {
	var out strings.Builder
	at := t.Offset(node.Pos())
	visit := func(child ast.Node) bool {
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

func (t *translation) withBody(node ast.Node, body *ast.BlockStmt, replacement string, run int) string {
	return t.splice(node, func(child ast.Node) string {
		if child == body {
			return replacement
		}
		return t.text(child, run)
	})
}

// callLater hands a call to a hook, with its arguments evaluated now. The outer
// function gives each call a frame of its own to keep them in.
func (t *translation) callLater(hook string, call *ast.CallExpr, run int) string {
	statements, later := t.withArgumentsNow(call, run)
	return fmt.Sprintf("func() { %[1]s later%[2]s := func() { %[3]s }; %[4]s.%[5]s(later%[2]s) }()", statements, marker, later, hooks, hook)
}

// withArgumentsNow returns statements that copy a call's arguments, and the call on those copies.
func (t *translation) withArgumentsNow(call *ast.CallExpr, run int) (statements, later string) {
	values, statements := t.captured(call.Args, run)
	if call.Ellipsis.IsValid() {
		values[len(values)-1] += "..."
	}
	function := t.text(call.Fun, run)
	if literal, ok := call.Fun.(*ast.FuncLit); ok && t.detached[literal] {
		name := t.session.uniqueName("function")
		statements, function = name+" := "+function+"; "+statements, name
	}
	return statements, function + "(" + strings.Join(values, ", ") + ")"
}

// captured returns statements that evaluate expressions into variables, and what then stands for each.
func (t *translation) captured(exprs []ast.Expr, run int) (values []string, statements string) {
	for _, expr := range exprs {
		value := t.text(expr, run)
		if operand := t.Info.Types[expr]; operand.Value == nil && !operand.IsNil() && len(t.Results(expr)) == 1 {
			name := t.session.uniqueName("captured")
			statements, value = statements+name+" := "+value+"; ", name
		}
		values = append(values, value)
	}
	return values, statements
}
