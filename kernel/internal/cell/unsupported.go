package cell

import (
	"go/ast"
	"go/token"
	"go/types"
)

// checkSupported refuses the parts of Go that the interpreter lacks.
func (step *Step) checkSupported() error {
	for _, root := range step.Nodes {
		for node := range ast.Preorder(root) {
			if pos, feature, remedy := step.unsupported(node); feature != "" {
				return step.errorf(pos, "%s is not supported by this kernel's interpreter: %s", feature, remedy)
			}
		}
	}
	return nil
}

func (step *Step) unsupported(node ast.Node) (pos token.Pos, feature, remedy string) {
	switch node := node.(type) {
	case *ast.Ident:
		if step.Info.Uses[node] == types.Universe.Lookup("clear") {
			return node.Pos(), "the built-in clear", "use a loop, or make a new map or slice"
		}
	case *ast.CallExpr:
		if id, ok := node.Fun.(*ast.Ident); ok && step.Info.Uses[id] == types.Universe.Lookup("new") && step.Info.Types[node.Args[0]].IsValue() {
			return node.Pos(), "new of a value", "take the address of a variable"
		}
	case *ast.CaseClause:
		for _, expr := range node.List {
			if operand := step.Info.Types[expr]; operand.IsType() && isCompiledInterface(operand.Type) {
				return expr.Pos(), "a compiled interface as a case", "write if x, ok := v.(T); ok"
			}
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

func isCompiledInterface(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && types.IsInterface(named) && (named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != "main")
}
