package program

// These rewrites are where a cell differs from a function: its last value is
// shown, its errors are not lost, and its variables may go unused.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// keepErrors shows the cell's last value, and sees that no error goes unnoticed.
func (r *rewriter) keepErrors(node ast.Node) (closer func()) {
	if !standsAlone(node, r.parent()) {
		return nil
	}
	switch stmt := node.(type) {
	case *ast.ExprStmt:
		if r.outsideFunctions() && (len(r.stack) == 0 || r.CanFail(stmt.X)) {
			return r.evaluate(stmt)
		}
	case *ast.AssignStmt:
		var after code
		var later []*cell.Step
		if r.statement != nil {
			after, later = r.writeThrough(stmt), r.statement.later
		}
		if id := r.UnreadError(stmt, r.outsideFunctions(), later); id != nil && (len(r.stack) > 0 || stmt.Tok != token.DEFINE) {
			after += warning(id, r.nameOf(id))
		}
		return r.wrap(stmt, "", after)
	case *ast.IncDecStmt:
		if r.statement != nil {
			return r.wrap(stmt, "", r.writeThrough(stmt))
		}
	}
	return nil
}

func warning(id *ast.Ident, variable code) code {
	return code(fmt.Sprintf("; if %[1]s != nil { %[2]s.Warn(%[3]q, %[1]s) }", variable, worker, id.Name))
}

func (r *rewriter) evaluate(stmt *ast.ExprStmt) (closer func()) {
	if r.Info.Types[stmt.X].IsNil() {
		return r.wrap(stmt, "var _ interface{} = ", "")
	}
	var values []string
	for i := range r.Results(stmt.X) {
		values = append(values, fmt.Sprint(Marker, "value", i))
	}
	if len(values) == 0 {
		return nil
	}
	before, after := "{ "+strings.Join(values, ", ")+" := ", "; "
	if len(r.stack) == 0 {
		after += stopCheck + "; "
	}
	if last := len(values) - 1; r.CanFail(stmt.X) {
		values, after = values[:last], after+worker+".Fail("+values[last]+"); "
	}
	if len(r.stack) == 0 && len(r.statement.later) == 0 && r.IsWorthShowing(stmt.X) {
		after += run + ".Result(" + strings.Join(values, ", ") + ")"
	} else if len(values) > 0 {
		after += "_" + strings.Repeat(", _", len(values)-1) + " = " + strings.Join(values, ", ")
	}
	return r.wrap(stmt, code(before), code(after+" }"))
}

// useUnused adds "_ = x" for each variable that a node declares and nothing uses.
func (r *rewriter) useUnused(node ast.Node) (closer func()) {
	uses := func(declarations ...ast.Node) (c code) {
		for _, declaration := range declarations {
			names := cell.Variables(declaration)
			if id, ok := declaration.(*ast.Ident); ok {
				names = []*ast.Ident{id}
			}
			for _, id := range names {
				if _, isAssigned := r.Info.Uses[id].(*types.Var); slices.Contains(r.Unused, id.Pos()) && !isAssigned {
					c += "; _ = " + code(id.Name) + ";"
				}
			}
		}
		return c
	}
	inFirstClause := func(body *ast.BlockStmt, c code) {
		if len(body.List) > 0 {
			r.insert(body.List[0].(*ast.CaseClause).Colon+1, c)
		} else if c != "" {
			r.insert(body.Lbrace+1, "default:"+c)
		}
	}
	switch stmt := node.(type) {
	case *ast.AssignStmt, *ast.DeclStmt:
		if standsAlone(stmt, r.parent()) && len(r.stack) > 0 {
			return r.wrap(stmt, "", uses(stmt))
		}
	case *ast.IfStmt:
		r.insert(stmt.Body.Lbrace+1, uses(stmt.Init))
	case *ast.ForStmt:
		r.insert(stmt.Body.Lbrace+1, uses(stmt.Init))
	case *ast.RangeStmt:
		r.insert(stmt.Body.Lbrace+1, uses(stmt.Key, stmt.Value))
	case *ast.CommClause:
		r.insert(stmt.Colon+1, uses(stmt.Comm))
	case *ast.SwitchStmt:
		inFirstClause(stmt.Body, uses(stmt.Init))
	case *ast.TypeSwitchStmt:
		inFirstClause(stmt.Body, uses(stmt.Init, stmt.Assign))
	}
	return nil
}
