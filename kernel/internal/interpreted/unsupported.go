package interpreted

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

func refusal(step *cell.Step, pos token.Pos, feature, remedy string) error {
	return step.Errorf(pos, "%s is not supported by this kernel's interpreter: %s", feature, remedy)
}

// checkSupported refuses the parts of Go that the interpreter lacks or gets wrong.
func checkSupported(step *cell.Step) (err error) {
	for _, root := range step.Nodes {
		ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
			if pos, feature, remedy := unsupported(step, node, stack); feature != "" && err == nil {
				err = refusal(step, pos, feature, remedy)
			}
			return err == nil
		})
	}
	return err
}

func unsupported(step *cell.Step, node ast.Node, stack []ast.Node) (pos token.Pos, feature, remedy string) {
	switch node := node.(type) {
	case *ast.Ident:
		if step.Info.Uses[node] == types.Universe.Lookup("clear") {
			return node.Pos(), "the built-in clear", "use a loop, or make a new map or slice"
		}
		if step.Info.Uses[node] == types.Universe.Lookup("recover") && !isInDeferredLiteral(stack) {
			return node.Pos(), "recover outside a deferred literal", "write defer func() { ... recover() ... }()"
		}
	case *ast.CallExpr:
		return unsupportedCall(step, node)
	case *ast.SelectorExpr:
		if isDetachedMethod(step.Info.Selections[node], node, stack[len(stack)-1]) {
			return node.Pos(), "a method expression, or a method value that copies its receiver,", "write a function literal"
		}
	case *ast.TypeAssertExpr:
		return unsupportedAssertion(step, node.Type)
	case *ast.CaseClause:
		for _, expr := range node.List {
			if operand := step.Info.Types[expr]; operand.IsType() && isCompiledInterface(operand.Type) {
				return expr.Pos(), "a compiled interface as a case", "write if x, ok := v.(T); ok"
			}
			if pos, feature, remedy = unsupportedAssertion(step, expr); feature != "" {
				return pos, feature, remedy
			}
		}
	case *ast.ForStmt:
		if mayKeepVariables(node.Body) && slices.ContainsFunc(cell.Variables(node.Init), func(id *ast.Ident) bool { return assigns(step, node.Body, step.Info.Defs[id]) }) {
			return node.Pos(), "a closure or pointer in a loop that changes its own variable", "declare the variable above the loop, and copy it"
		}
	case *ast.RangeStmt:
		if node.Tok == token.ASSIGN {
			return node.TokPos, "range into existing variables", "write := for ="
		}
		if _, ok := step.Info.TypeOf(node.X).Underlying().(*types.Signature); ok {
			return node.Range, "range over a function", "call the function with a callback"
		}
	}
	return token.NoPos, "", ""
}

func unsupportedCall(step *cell.Step, call *ast.CallExpr) (pos token.Pos, feature, remedy string) {
	if step.Callee(call) == types.Universe.Lookup("new") && step.Info.Types[call.Args[0]].IsValue() {
		return call.Pos(), "new of a value", "take the address of a variable"
	}
	for _, argument := range call.Args {
		if feature := compiledCallOf(step, call).misses(step.Info.TypeOf(argument)); feature != "" {
			return argument.Pos(), feature, "compiled packages see neither the methods nor the true names of a cell's types"
		}
	}
	return token.NoPos, "", ""
}

func unsupportedAssertion(step *cell.Step, to ast.Expr) (pos token.Pos, feature, remedy string) {
	if operand := step.Info.Types[to]; operand.IsType() && losesIdentity(cell.Pointee(operand.Type)) {
		return to.Pos(), "testing for a cell's own type that has no methods", "give the type a method"
	}
	return token.NoPos, "", ""
}

func isDetachedMethod(selection *types.Selection, selector ast.Expr, parent ast.Node) bool {
	if selection == nil || selection.Kind() == types.FieldVal || !cell.IsFrom(selection.Obj(), "main") {
		return false
	}
	call, isCalled := parent.(*ast.CallExpr)
	_, takesPointer := selection.Obj().(*types.Func).Signature().Recv().Type().(*types.Pointer)
	return selection.Kind() == types.MethodExpr || !takesPointer && !types.IsInterface(selection.Recv()) && (!isCalled || call.Fun != selector)
}

func assigns(step *cell.Step, body ast.Node, variable types.Object) bool {
	for node := range ast.Preorder(body) {
		if slices.ContainsFunc(cell.Targets(node), func(target ast.Expr) bool {
			id, ok := target.(*ast.Ident)
			return ok && variable != nil && step.Info.Uses[id] == variable
		}) {
			return true
		}
	}
	return false
}

func isInDeferredLiteral(stack []ast.Node) bool {
	for i, node := range slices.Backward(stack) {
		if _, ok := node.(*ast.FuncLit); ok && i >= 2 {
			_, isDeferred := stack[i-2].(*ast.DeferStmt)
			return isDeferred
		}
	}
	return false
}

func isCompiledInterface(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && types.IsInterface(named) && !isOwn(named)
}
