package program

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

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
		closers = append(closers, slices.DeleteFunc([]func(){r.keepErrors(node), r.interruptible(node), r.useUnused(node)}, func(f func()) bool { return f == nil }))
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
