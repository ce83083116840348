package program

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// worker is what generated code calls hook.Worker.
const worker = hook + ".Worker"

// A rewriter edits the text of one node. No edit adds a line, so positions stay the cell's own.
type rewriter struct {
	*Plan
	*step
	statement *statement // nil in a declaration
	stack     []ast.Node
	edits     []edit
}

// A statement holds what is known only of a top-level statement.
type statement struct {
	later  []*cell.Step
	locals []*entity // variables of which the statement has its own copies
}

type edit struct {
	from, to int
	with     code
}

// rewrite returns the code of a node, with the kernel's hooks put in.
func (p *Plan) rewrite(s *step, root ast.Node, in *statement) code {
	r := &rewriter{Plan: p, step: s, statement: in}
	var closers [][]func()
	ast.Inspect(root, func(node ast.Node) bool {
		if node == nil {
			last := len(closers) - 1
			r.stack = r.stack[:last]
			for _, closer := range closers[last] {
				closer()
			}
			closers = closers[:last]
			return true
		}
		closers = append(closers, slices.DeleteFunc([]func(){r.keepErrors(node), r.interruptible(node)}, func(f func()) bool { return f == nil }))
		r.useUnused(node, &closers[len(closers)-1])
		if id, ok := node.(*ast.Ident); ok {
			r.rename(id)
		}
		r.stack = append(r.stack, node)
		return true
	})
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var out code
	at := s.Offset(root.Pos())
	for _, e := range r.edits {
		out, at = out+code(s.Text[at:e.from])+e.with, e.to
	}
	return out + code(s.Text[at:s.Offset(root.End())])
}

func (r *rewriter) replace(from, to token.Pos, with code) {
	r.edits = append(r.edits, edit{r.Offset(from), r.Offset(to), with})
}

func (r *rewriter) insert(at token.Pos, text code) { r.replace(at, at, text) }

// wrap puts text before a node, and returns the function that puts text after it.
func (r *rewriter) wrap(node ast.Node, before, after code) (closer func()) {
	r.insert(node.Pos(), before)
	return func() { r.insert(node.End(), after) }
}

func (r *rewriter) parent() ast.Node {
	if len(r.stack) == 0 {
		return nil
	}
	return r.stack[len(r.stack)-1]
}

func (r *rewriter) outsideFunctions() bool {
	return r.statement != nil && !slices.ContainsFunc(r.stack, isFunction)
}

func (r *rewriter) rename(id *ast.Ident) {
	if name := r.nameOf(id); name != code(id.Name) {
		r.replace(id.Pos(), id.End(), name)
	}
}

func (r *rewriter) nameOf(id *ast.Ident) code {
	object := cmp.Or(r.Info.Uses[id], r.Info.Defs[id])
	if object == nil || r.statement != nil && slices.Contains(cell.Variables(r.Nodes[0]), id) {
		return code(id.Name) // a definition is local, and is then copied to its global
	}
	if e := r.entityOf(r.step, object); e != nil && (r.statement == nil || !slices.Contains(r.statement.locals, e)) {
		return e.code()
	}
	selector, isSelected := r.parent().(*ast.SelectorExpr)
	if from := object.Pkg(); from != nil && from.Path() != "main" && object.Parent() == from.Scope() && (!isSelected || selector.Sel != id) {
		return r.importOf(from.Path()).code() + "." + code(id.Name) // it was imported with a dot
	}
	return code(id.Name)
}

// standsAlone reports whether a statement is one of a list, and not part of a header.
func standsAlone(stmt ast.Node, parent ast.Node) bool {
	switch parent := parent.(type) {
	case nil, *ast.BlockStmt, *ast.CaseClause, *ast.LabeledStmt:
		return true
	case *ast.CommClause:
		return parent.Comm != stmt
	}
	return false
}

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
func (r *rewriter) useUnused(node ast.Node, closers *[]func()) {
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
			*closers = append(*closers, r.wrap(stmt, "", uses(stmt)))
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
}
