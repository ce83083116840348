package cell

import (
	"go/ast"
	"go/token"
	"go/types"
)

// checkSupported refuses the parts of Go that are newer than the interpreter.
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

var missingBuiltins = map[string]string{
	"min":   "use math.Min or an if statement",
	"max":   "use math.Max or an if statement",
	"clear": "use a loop, or make a new map or slice",
}

func (step *Step) unsupported(node ast.Node) (pos token.Pos, feature, remedy string) {
	switch node := node.(type) {
	case *ast.Ident:
		if _, ok := step.Info.Uses[node].(*types.Builtin); ok && missingBuiltins[node.Name] != "" {
			return node.Pos(), "the built-in " + node.Name, missingBuiltins[node.Name]
		}
	case *ast.RangeStmt:
		switch over := step.Info.TypeOf(node.X).Underlying().(type) {
		case *types.Basic:
			if over.Info()&types.IsInteger != 0 {
				return node.Range, "range over an integer", "write for i := 0; i < n; i++"
			}
		case *types.Signature:
			return node.Range, "range over a function", "call the function with a callback"
		}
	}
	return token.NoPos, "", ""
}
