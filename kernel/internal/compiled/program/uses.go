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
			if expr, ok := node.(ast.Expr); ok && !slices.ContainsFunc(stack, isGeneric) {
				p.noteInstance(s, s.Info.Types[expr].Type)
			}
			return true
		})
	}
}

// noteInstance records t if it is an instance of a cell's generic type, or a pointer or slice of one.
func (p *Plan) noteInstance(s *step, t types.Type) {
	switch t := types.Unalias(t).(type) {
	case interface{ Elem() types.Type }:
		p.noteInstance(s, t.Elem())
	case *types.Named:
		if t.TypeArgs() == nil || !cell.IsFrom(t.Obj(), "main") || types.IsInterface(t) {
			return
		}
		if spelled, ok := p.spell(s, t.Obj().Pkg(), t); ok && !slices.Contains(s.after.instances, spelled) {
			s.after.instances = append(s.after.instances, spelled)
		}
	}
}

func (p *Plan) noteUse(s *step, id *ast.Ident, stack []ast.Node) {
	e := s.entities[s.Info.Uses[id]]
	if e == nil {
		return
	}
	if e.kind == variable && (slices.ContainsFunc(stack, isFunction) || s.takesAddress(stack)) {
		e.shared = true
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
