package cell

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// order arranges a cell's nodes into steps. Statements keep their order. A
// declaration moves up to the first node that mentions it, and shares a step
// with the declarations that it needs, so that a cell may call a function
// above its definition and a function may use a variable set above it.
func (s *Source) order(nodes []ast.Node) (steps [][]ast.Node) {
	for pending := nodes; len(pending) > 0; {
		if isImport(pending[0]) {
			steps, pending = append(steps, pending[:1]), pending[1:]
			continue
		}
		group, rest := s.gather(pending)
		if !isStatement(group[0]) && awaitsVariable(group, rest) {
			next := slices.IndexFunc(rest, func(n ast.Node) bool { return isStatement(n) || isImport(n) })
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

func isImport(node ast.Node) bool {
	decl, ok := node.(*ast.GenDecl)
	return ok && decl.Tok == token.IMPORT
}

func isStatement(node ast.Node) bool {
	_, ok := node.(ast.Stmt)
	return ok
}

// gather takes out the first node and all the declarations that it needs.
func (s *Source) gather(nodes []ast.Node) (group, rest []ast.Node) {
	group, rest = []ast.Node{nodes[0]}, slices.Clone(nodes[1:])
	for i := 0; i < len(group); i++ {
		names := mentions(group[i])
		rest = slices.DeleteFunc(rest, func(n ast.Node) bool {
			needed := providesAny(n, names) || isMethodIn(n, names) && (s.Offset(n.Pos()) < s.Offset(group[i].Pos()) || canMoveUp(n, nodes))
			if needed {
				group = append(group, n)
			}
			return needed
		})
	}
	return group, rest
}

// canMoveUp reports whether a method is of an earlier cell's type, and needs no variable among nodes.
func canMoveUp(method ast.Node, nodes []ast.Node) bool {
	return !awaitsVariable([]ast.Node{method}, nodes) && !slices.ContainsFunc(nodes, func(n ast.Node) bool {
		_, isType := n.(*ast.GenDecl)
		return isType && providesAny(n, map[string]bool{strings.Join(Provides(method), ""): true})
	})
}

func isMethodIn(node ast.Node, names map[string]bool) bool {
	fn, ok := node.(*ast.FuncDecl)
	return ok && fn.Recv != nil && names["."+fn.Name.Name]
}

// awaitsVariable reports whether declarations mention a variable further down, as they may in a Go file.
func awaitsVariable(group, rest []ast.Node) bool {
	return slices.ContainsFunc(rest, func(n ast.Node) bool {
		return slices.ContainsFunc(Variables(n), func(id *ast.Ident) bool {
			return slices.ContainsFunc(group, func(g ast.Node) bool { return mentions(g)[id.Name] })
		})
	})
}

// Variables returns the names on the left of a var declaration or of :=.
func Variables(node ast.Node) (names []*ast.Ident) {
	switch stmt := node.(type) {
	case *ast.LabeledStmt:
		return Variables(stmt.Stmt)
	case *ast.DeclStmt:
		for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok {
				names = append(names, spec.Names...)
			}
		}
	case *ast.AssignStmt:
		for _, target := range stmt.Lhs {
			if id, ok := target.(*ast.Ident); ok && stmt.Tok == token.DEFINE {
				names = append(names, id)
			}
		}
	}
	return names
}

func providesAny(decl ast.Node, names map[string]bool) bool {
	return slices.ContainsFunc(Provides(decl), func(name string) bool { return names[name] })
}

// mentions returns the identifiers in a node. Those after a dot keep the dot.
func mentions(node ast.Node) map[string]bool {
	names := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			names[n.Name] = n.Name != "_"
		case *ast.SelectorExpr:
			names["."+n.Sel.Name] = true
			ast.Inspect(n.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(node, visit)
	return names
}

// Provides returns the names that a declaration defines. A method counts as
// part of its receiver's type.
func Provides(node ast.Node) []string {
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
