package cell

import (
	"go/ast"
	"slices"
)

// leavesMainUncalled reports whether a cell is a whole program, pasted in.
func leavesMainUncalled(nodes []ast.Node) bool {
	declared := false
	for _, node := range nodes {
		if fn, ok := node.(*ast.FuncDecl); ok && fn.Recv == nil && fn.Name.Name == "main" {
			declared = true
		} else if mentions(node)["main"] {
			return false
		}
	}
	return declared
}

// asProgram arranges the nodes of a whole program, of which the last calls main, as Go would
// run them: each variable after those that it depends on, and then the init functions.
func (s *Source) asProgram(nodes []ast.Node) (arranged []ast.Node) {
	var variables, inits, others []ast.Node
	for _, node := range nodes[:len(nodes)-1] {
		switch fn, _ := node.(*ast.FuncDecl); {
		case isImport(node):
			arranged = append(arranged, node)
		case isStatement(node):
			variables = append(variables, node)
		case fn != nil && fn.Recv == nil && fn.Name.Name == "init":
			inits = append(inits, node)
		default:
			others = append(others, node)
		}
	}
	for len(variables) > 0 {
		next := max(0, slices.IndexFunc(variables, func(variable ast.Node) bool {
			needed, _ := s.gather(append([]ast.Node{variable}, others...))
			return !awaitsVariable(needed, slices.DeleteFunc(slices.Clone(variables), func(v ast.Node) bool { return v == variable }))
		}))
		if _, isVar := variables[0].(*ast.DeclStmt); !isVar { // a cell's own statement stays where it is
			next = 0
		}
		arranged = append(arranged, variables[next])
		variables = slices.Delete(variables, next, next+1)
	}
	return slices.Concat(arranged, others, inits, nodes[len(nodes)-1:])
}
