package program

// Go cannot stop a goroutine from outside, so a cell's loops look for an interrupt themselves.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

const (
	// run is what a cell's statements call their *hook.Cell.
	run = Marker + "run"
	// stopCheck is for a cell's statements, and poll for functions, which outlive their cell.
	stopCheck = "if " + run + ".Stopped.Load() { panic(" + hook + ".Interrupt{}) }"
	poll      = "if " + hook + ".Interrupting.Load() { " + worker + ".Poll() }"
)

func (r *rewriter) interruptible(node ast.Node) (closer func()) {
	check := code(poll + "; ")
	if r.outsideFunctions() {
		check = stopCheck + "; "
	}
	switch node := node.(type) {
	case *ast.ForStmt:
		r.insert(node.Body.Lbrace+1, check)
	case *ast.RangeStmt:
		if r.mayBeLong(node) {
			r.insert(node.Body.Lbrace+1, check)
		}
	case *ast.BranchStmt:
		if node.Tok == token.GOTO {
			return r.wrap(node, "{ "+check, " }")
		}
	case *ast.FuncDecl:
		r.pollIfRecursive(node.Body)
	case *ast.GoStmt: // defer evaluates the call's operands at once, as go does
		r.replace(node.Go, node.Go+2, worker+".Go(func("+Marker+"started func()) { defer")
		return func() { r.insert(node.End(), "; "+Marker+"started() })") }
	case ast.Expr:
		if literal, ok := node.(*ast.FuncLit); ok {
			r.pollIfRecursive(literal.Body)
		}
		if assign, ok := r.parent().(*ast.AssignStmt); ok && r.statement != nil && len(r.stack) == 1 &&
			assign.Tok == token.ASSIGN && r.CanFail(node) && len(r.Results(node)) == 2 {
			return r.wrap(node, hook+".Completed(", ")") // so that the variable keeps its value
		}
		if call, ok := r.parent().(*ast.CallExpr); ok {
			return r.operand(call, node)
		}
	}
	return nil
}

// operand rewrites a call's function or one of its arguments.
func (r *rewriter) operand(call *ast.CallExpr, operand ast.Expr) (closer func()) {
	callee := r.Callee(call)
	switch {
	case operand == call.Fun:
		if cell.IsFrom(callee, "time") && callee.Name() == "Sleep" {
			return r.wrap(operand, hook+".Sleep(", ")")
		}
	case r.StartsGoroutine(call) && operand == call.Args[len(call.Args)-1] && len(r.Results(operand)) == 1:
		return r.wrap(operand, worker+".Guard(", ")")
	case r.CanFail(call) && !cell.IsFrom(callee, "context") && carriesContext(r.Info.TypeOf(operand)):
		return r.wrap(operand, hook+".Bind(", ")")
	}
	return nil
}

// carriesContext reports whether t is context.Context, or options of fusepath's that have one.
func carriesContext(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return false
	}
	if _, isStruct := named.Underlying().(*types.Struct); isStruct && strings.HasPrefix(named.Obj().Pkg().Path(), toolchain.Module) {
		field, _, indirect := types.LookupFieldOrMethod(named, false, nil, "Context")
		return field != nil && !indirect && carriesContext(field.Type())
	}
	return cell.IsFrom(named.Obj(), "context") && named.Obj().Name() == "Context"
}

// mayBeLong is false for a pass over something in memory that calls nothing, which is left at full speed.
func (r *rewriter) mayBeLong(loop *ast.RangeStmt) bool {
	if !isOneOf[*types.Slice, *types.Array](r.Info.TypeOf(loop.X).Underlying()) {
		return true
	}
	for node := range ast.Preorder(loop.Body) {
		if call, ok := node.(*ast.CallExpr); ok && !r.Info.Types[call.Fun].IsType() && !r.Info.Types[call.Fun].IsBuiltin() {
			return true
		}
		if isOneOf[*ast.RangeStmt, *ast.SendStmt](node) {
			return true
		}
	}
	return false
}

// pollIfRecursive spares the functions that cannot call themselves, so that they are still inlined.
func (r *rewriter) pollIfRecursive(body *ast.BlockStmt) {
	if body == nil {
		return
	}
	for node := range ast.Preorder(body) {
		call, ok := node.(*ast.CallExpr)
		if !ok || r.Callee(call) == nil {
			continue
		}
		callee := r.Callee(call)
		v, isVariable := callee.(*types.Var)
		isDeclaredHere := slices.ContainsFunc(r.Nodes, func(n ast.Node) bool {
			fn, ok := n.(*ast.FuncDecl)
			return ok && fn.Name.Pos() == callee.Pos()
		})
		if isDeclaredHere || isVariable && v.Kind() != types.ParamVar {
			r.insert(body.Lbrace+1, poll+"; ")
			return
		}
	}
}
