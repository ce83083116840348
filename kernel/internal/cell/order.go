package cell

import (
	"go/ast"
	"slices"
)

// order arranges a cell's nodes into steps. Statements keep their order. A
// declaration moves up to the first node that mentions it, and shares a step
// with the declarations that it needs, so that a cell may call a function
// above its definition and a function may use a variable set above it.
func order(nodes []ast.Node) (steps [][]ast.Node) {
	for pending := nodes; len(pending) > 0; {
		group, rest := gather(pending)
		if next := slices.IndexFunc(rest, isStatement); !isStatement(group[0]) && awaitsVariable(group, rest) {
			pending = append([]ast.Node{rest[next]}, slices.DeleteFunc(slices.Clone(pending), func(n ast.Node) bool { return n == rest[next] })...)
			continue
		}
		if pending = rest; isStatement(group[0]) && len(group) > 1 {
			steps = append(steps, group[1:], group[:1])
		} else {
			steps = append(steps, group)
		}
	}
	return steps
}

func isStatement(node ast.Node) bool {
	_, ok := node.(ast.Stmt)
	return ok
}

// gather takes out the first node and all the declarations that it needs.
func gather(nodes []ast.Node) (group, rest []ast.Node) {
	group, rest = []ast.Node{nodes[0]}, slices.Clone(nodes[1:])
	for i := 0; i < len(group); i++ {
		names := mentions(group[i])
		rest = slices.DeleteFunc(rest, func(n ast.Node) bool {
			needed := providesAny(n, names)
			if needed {
				group = append(group, n)
			}
			return needed
		})
	}
	return group, rest
}

// awaitsVariable reports whether declarations mention a var further down, as they may in a Go file.
func awaitsVariable(group, rest []ast.Node) bool {
	return slices.ContainsFunc(rest, func(n ast.Node) bool {
		variable, ok := n.(*ast.DeclStmt)
		return ok && slices.ContainsFunc(group, func(g ast.Node) bool { return providesAny(variable.Decl, mentions(g)) })
	})
}

func providesAny(decl ast.Node, names map[string]bool) bool {
	return slices.ContainsFunc(provides(decl), func(name string) bool { return names[name] })
}

// mentions returns the identifiers in a node, apart from those after a dot.
func mentions(node ast.Node) map[string]bool {
	names := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			names[n.Name] = n.Name != "_"
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(node, visit)
	return names
}

// provides returns the names that a declaration defines. A method counts as
// part of its receiver's type.
func provides(node ast.Node) []string {
	var names []string
	switch decl := node.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil || len(decl.Recv.List) == 0 {
			return []string{decl.Name.Name}
		}
		ast.Inspect(decl.Recv.List[0].Type, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && names == nil {
				names = []string{id.Name}
			}
			return true
		})
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					names = append(names, id.Name)
				}
			}
		}
	}
	return names
}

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
