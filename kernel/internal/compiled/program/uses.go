package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// checkNothingLost refuses a statement that would find a zero where a lost variable's value was.
func (p *Plan) checkNothingLost(s *step) error {
	assigned := cell.Targets(s.Nodes[0])
	if stmt, ok := s.Nodes[0].(*ast.AssignStmt); !ok || stmt.Tok != token.ASSIGN && stmt.Tok != token.DEFINE {
		assigned = nil
	}
	var revived []*entity
	for node := range ast.Preorder(s.Nodes[0]) {
		id, ok := node.(*ast.Ident)
		if !ok || s.entities[s.Info.Uses[id]] == nil {
			continue
		}
		reached := []*entity{s.entities[s.Info.Uses[id]]}
		if slices.Contains(assigned, ast.Expr(id)) {
			revived = append(revived, reached...)
			continue
		}
		reached, _ = p.needs(s.after, reached)
		if at := slices.IndexFunc(reached, func(e *entity) bool { return s.after.lost[e] }); at >= 0 {
			return s.Errorf(id.Pos(), "%s was lost when the process ended: run again the cell that sets it", reached[at].name)
		}
	}
	for _, e := range revived {
		delete(s.after.lost, e)
	}
	return nil
}

// noteUses records what of the state a step lets out of the cell's own hands.
func (p *Plan) noteUses(s *step) {
	for _, root := range s.Nodes {
		ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
			if id, ok := node.(*ast.Ident); ok {
				p.noteUse(s, id, stack)
			}
			return true
		})
	}
}

func (p *Plan) noteUse(s *step, id *ast.Ident, stack []ast.Node) {
	object := s.Info.Uses[id]
	e := s.entities[object]
	if e == nil {
		return
	}
	if e.kind == variable && (slices.ContainsFunc(stack, isFunction) || s.takesAddress(stack)) {
		e.shared = true
	}
	if instance, ok := s.Info.Instances[id].Type.(*types.Named); ok && !types.IsInterface(instance) {
		if spelled, ok := p.spell(s, object.Pkg(), instance); ok && !slices.ContainsFunc(stack, isGeneric) && !slices.Contains(s.after.instances, spelled) {
			s.after.instances = append(s.after.instances, spelled)
		}
	}
	_, isStatement := s.Nodes[0].(ast.Stmt)
	if literal := slices.IndexFunc(stack, isFunction); isStatement && (within[*ast.GoStmt](stack) ||
		literal >= 0 && (within[*ast.AssignStmt](stack[:literal]) || within[*ast.DeclStmt](stack[:literal]))) {
		s.after.held[e] = true
	}
}

// takesAddress reports whether the expressions around a variable may take its address.
func (s *step) takesAddress(stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.UnaryExpr:
			return node.Op == token.AND
		case *ast.SelectorExpr:
			selection := s.Info.Selections[node]
			return selection != nil && selection.Kind() == types.MethodVal && !isOneOf[*types.Pointer, *types.Interface](selection.Recv().Underlying())
		}
		return false
	})
}

func isOneOf[A, B any](v any) bool {
	_, isA := v.(A)
	_, isB := v.(B)
	return isA || isB
}

func within[T ast.Node](stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(node ast.Node) bool { return isOneOf[T, T](node) })
}

func isFunction(node ast.Node) bool { return isOneOf[*ast.FuncDecl, *ast.FuncLit](node) }

func isGeneric(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.FuncDecl:
		return node.Recv != nil || node.Type.TypeParams != nil // a method may be
	case *ast.TypeSpec:
		return node.TypeParams != nil
	}
	return false
}
