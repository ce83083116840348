package interpreted

// These rewrites cover for valid Go that yaegi lacks, or runs wrongly without a word.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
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
	t.detachClosures(body)
	t.findBoxedPointers(signature, body)
	return t.withBody(node, body, "{"+prologue+";"+t.text(body, anyRun)[1:], anyRun)
}

// detachClosures marks closures that are to be made in a frame of their own.
// yaegi locks a function's frame while its deferred calls run, and a closure
// made there waits for that lock for ever. A literal that is itself deferred
// needs it too, to see the variables of its own turn of a loop, but then could
// not recover.
func (t *translation) detachClosures(body *ast.BlockStmt) {
	defers, detach := false, map[*ast.FuncLit]bool{}
	for node := range ast.Preorder(body) {
		switch node := node.(type) {
		case *ast.DeferStmt:
			defers = true
			if literal, ok := node.Call.Fun.(*ast.FuncLit); ok {
				detach[literal] = !t.callsRecover(literal)
			}
		case *ast.FuncLit:
			if _, isDeferred := detach[node]; !isDeferred {
				detach[node] = true
			}
		}
	}
	if defers {
		maps.Copy(t.detached, detach)
	}
}

func (t *translation) callsRecover(literal *ast.FuncLit) bool {
	for node := range ast.Preorder(literal) {
		if id, ok := node.(*ast.Ident); ok && t.Info.Uses[id] == types.Universe.Lookup("recover") {
			return true
		}
	}
	return false
}

// findBoxedPointers marks variables of a cell's pointer types that are returned as
// interfaces. If one is nil, yaegi makes the interface nil, which in Go it is not.
func (t *translation) findBoxedPointers(signature *ast.FuncType, body *ast.BlockStmt) {
	var results []types.Type
	for _, field := range cmp.Or(signature.Results, new(ast.FieldList)).List {
		results = append(results, slices.Repeat([]types.Type{t.Info.TypeOf(field.Type)}, max(len(field.Names), 1))...)
	}
	ast.Inspect(body, func(node ast.Node) bool {
		if stmt, ok := node.(*ast.ReturnStmt); ok && len(stmt.Results) == len(results) {
			for i, result := range stmt.Results {
				_, isVariable := result.(*ast.Ident)
				pointer, isPointer := t.Info.TypeOf(result).(*types.Pointer)
				t.boxed[result] = isVariable && isPointer && isOwn(pointer.Elem()) && types.IsInterface(results[i])
			}
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !isLiteral
	})
}

// returned returns a result of a function. Without parentheses, yaegi stores that
// of an operator as if the function's result could not be an interface.
func (t *translation) returned(result ast.Expr) string {
	if t.boxed[result] {
		return fmt.Sprintf("(func() %s { p%[2]s := %[3]s; if p%[2]s == nil { %[4]s.Fail(%[5]q) }; return p%[2]s }())", t.typeText(t.Info.TypeOf(result)),
			marker, t.text(result, anyRun), hooks, "a nil pointer returned as an interface is not supported by this kernel's interpreter: return nil")
	}
	switch result.(type) {
	case *ast.UnaryExpr, *ast.BinaryExpr:
		if t.Info.Types[result].Value == nil {
			return "(" + t.text(result, anyRun) + ")"
		}
	}
	return t.text(result, anyRun)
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
		text += "\n" + t.statement(stmt, run)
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
	results := t.Results(expr)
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

// extreme stands for a call of min or max, which yaegi lacks.
func (t *translation) extreme(call *ast.CallExpr, name string, run int) string {
	result := t.Info.Types[call]
	of := t.typeText(result.Type)
	if result.Value != nil { // it has to stay a constant, and perhaps an untyped one
		chosen := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return constant.Compare(t.Info.Types[arg].Value, token.EQL, result.Value) })
		value := "(" + t.text(call.Args[max(chosen, 0)], run) + ")"
		switch basic, _ := result.Type.(*types.Basic); {
		case basic == nil || basic.Info()&types.IsUntyped == 0:
			return of + value
		case basic.Kind() == types.UntypedFloat:
			return "(" + value + " + 0.0)"
		}
		return value
	}
	best, next, beats := t.session.uniqueName("best"), t.session.uniqueName("next"), map[string]string{"min": "<", "max": ">"}[name]
	body := fmt.Sprintf("var %[1]s, %[2]s %[3]s; %[1]s = (%[4]s)", best, next, of, t.text(call.Args[0], run))
	for _, arg := range call.Args[1:] { // a NaN, which differs from itself, beats everything
		body += fmt.Sprintf("; %[2]s = (%[3]s); if %[2]s %[4]s %[1]s || %[2]s != %[2]s { %[1]s = %[2]s }", best, next, t.text(arg, run), beats)
	}
	return fmt.Sprintf("(func() %s { %s; return %s }())", of, body, best)
}

// folded returns the value of a division of constants, which yaegi would do in the type that it is converted to.
func (t *translation) folded(node ast.Node) (text string, ok bool) {
	division, ok := node.(*ast.BinaryExpr)
	if !ok || division.Op != token.QUO || t.Info.Types[division].Value == nil {
		return "", false
	}
	// The operands are recorded as they were before any conversion of the result, unless they have a type of their own.
	for _, operand := range []ast.Expr{division.X, division.Y} {
		if basic, ok := t.Info.TypeOf(operand).(*types.Basic); !ok || basic.Kind() != types.UntypedInt {
			return "", false
		}
	}
	quotient := constant.BinaryOp(t.Info.Types[division.X].Value, token.QUO_ASSIGN, t.Info.Types[division.Y].Value)
	return "(" + quotient.ExactString() + ")", !t.repeatsIota(division)
}

// repeatsIota reports whether an expression may stand for other values on later lines.
func (t *translation) repeatsIota(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		if id, ok := node.(*ast.Ident); ok && t.Info.Uses[id] == types.Universe.Lookup("iota") {
			return true
		}
	}
	return false
}
