package cell

// No error is lost in a cell: one that is assigned and never read is printed,
// and one that is dropped outside a function stops the cell. This file finds them.

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// Callee returns the function that an expression calls by name, or nil.
func (s *Step) Callee(expr ast.Expr) types.Object {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok {
		return nil
	}
	switch fun := ast.Unparen(call.Fun).(type) {
	case *ast.Ident:
		return s.Info.Uses[fun]
	case *ast.SelectorExpr:
		return s.Info.Uses[fun.Sel]
	}
	return nil
}

// Pointee returns what a pointer type points to, and any other type as it is.
func Pointee(t types.Type) types.Type {
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// IsFrom reports whether an object, which may be nil, belongs to the package at path.
func IsFrom(object types.Object, path string) bool {
	return object != nil && object.Pkg() != nil && object.Pkg().Path() == path
}

// Results returns the types of an expression's values.
func (s *Step) Results(expr ast.Expr) (results []types.Type) {
	tuple, ok := s.Info.TypeOf(expr).(*types.Tuple)
	if !ok {
		return []types.Type{s.Info.TypeOf(expr)}
	}
	for v := range tuple.Variables() {
		results = append(results, v.Type())
	}
	return results
}

// IsWorthShowing is false for nil, and for the count of bytes that printing returns.
func (s *Step) IsWorthShowing(expr ast.Expr) bool {
	f := s.Callee(expr)
	countsBytes := IsFrom(f, "fmt") && strings.Contains(strings.ToLower(f.Name()), "print") && f.Name()[0] != 'S'
	return !countsBytes && !s.Info.Types[expr].IsNil()
}

// CanFail reports whether expr is a call whose last result tells of its
// failure, unlike that of errors.New or fmt.Errorf.
func (s *Step) CanFail(expr ast.Expr) bool {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok || s.Info.Types[call.Fun].IsType() {
		return false
	}
	if f := s.Callee(call); IsFrom(f, "errors") || IsFrom(f, "fmt") && f.Name() == "Errorf" {
		return false
	}
	results := s.Results(call)
	return len(results) > 0 && isError(results[len(results)-1])
}

func isError(t types.Type) bool {
	return t != nil && types.Identical(t, types.Universe.Lookup("error").Type())
}

// UnreadError returns the variable to which stmt gives the error of a call, if
// nothing will look at it. later holds the rest of the cell's steps.
func (s *Step) UnreadError(stmt *ast.AssignStmt, outsideFunctions bool, later []*Step) *ast.Ident {
	id, ok := stmt.Lhs[len(stmt.Lhs)-1].(*ast.Ident)
	if !ok || id.Name == "_" || len(stmt.Rhs) != 1 || !isError(s.Info.TypeOf(id)) || !s.CanFail(stmt.Rhs[0]) {
		return nil
	}
	variable := s.Info.ObjectOf(id).(*types.Var)
	isWholeStep := stmt == s.Nodes[0]
	if variable.Kind() == types.ResultVar || !isWholeStep && s.reads(func(use *ast.Ident) bool { return s.Info.Uses[use] == variable }) {
		return nil
	}
	isGlobal := isWholeStep || !slices.ContainsFunc(s.Nodes, func(n ast.Node) bool { return n.Pos() <= variable.Pos() && variable.Pos() < n.End() })
	if isGlobal && (!outsideFunctions || isReadNext(id.Name, later)) {
		return nil
	}
	return id
}

// isReadNext reports whether the steps read a variable before they assign to it.
func isReadNext(name string, steps []*Step) bool {
	for _, step := range steps {
		if step.Info == nil {
			continue
		}
		if step.reads(func(use *ast.Ident) bool { return use.Name == name }) {
			return true
		}
		if slices.ContainsFunc(Targets(step.Nodes[0]), func(e ast.Expr) bool { return types.ExprString(e) == name }) {
			return false
		}
	}
	return false
}

// reads reports whether a step has a matching use of a name, other than to assign to it.
func (s *Step) reads(matches func(use *ast.Ident) bool) bool {
	assigned := map[ast.Expr]bool{}
	for _, root := range s.Nodes {
		for node := range ast.Preorder(root) {
			for _, target := range Targets(node) {
				assigned[target] = true
			}
			if id, ok := node.(*ast.Ident); ok && s.Info.Uses[id] != nil && !assigned[id] && matches(id) {
				return true
			}
		}
	}
	return false
}

// Targets returns what a statement assigns to.
func Targets(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.IncDecStmt:
		return []ast.Expr{node.X}
	case *ast.AssignStmt:
		return node.Lhs
	}
	return nil
}

// StartsGoroutine reports whether a call runs its last argument as a go statement would.
func (s *Step) StartsGoroutine(call *ast.CallExpr) bool {
	f, ok := s.Callee(call).(*types.Func)
	return ok && (f.FullName() == "(*sync.WaitGroup).Go" || f.FullName() == "time.AfterFunc")
}
