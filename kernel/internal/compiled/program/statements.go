package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// body returns the cell's statements, or "" if it has none.
func (p *Plan) body() (body code) {
	runs := false
	for i, s := range p.steps {
		var c code
		for _, e := range s.inits {
			c += e.code() + "()\n"
		}
		if len(s.Nodes) > 0 {
			if stmt, ok := s.Nodes[0].(ast.Stmt); ok {
				in := new(statement)
				for _, later := range p.steps[i+1:] {
					in.later = append(in.later, later.Step)
				}
				c = p.statementCode(s, stmt, in) + "\n"
			}
		}
		runs = runs || c != ""
		body += c + code(fmt.Sprintf("%s.Steps.Store(%d); %s\n", run, i+1, stopCheck))
	}
	if !runs {
		return ""
	}
	return body
}

func (p *Plan) statementCode(s *step, stmt ast.Stmt, in *statement) code {
	origin := code(p.origin(s, stmt.Pos()))
	if len(s.defines) > 0 {
		return origin + p.definitionCode(s, stmt, in)
	}
	var copies code
	for _, e := range p.localisable(s) {
		in.locals = append(in.locals, e)
		copies += code(e.name) + " := " + e.code() + "; _ = " + code(e.name) + "; "
	}
	if copies != "" {
		return "{ " + copies + origin + p.rewrite(s, stmt, in) + " }"
	}
	return origin + p.rewrite(s, stmt, in)
}

// definitionCode runs a definition as it was typed, and then copies its
// variables to their globals, unless the cell has been interrupted meanwhile.
func (p *Plan) definitionCode(s *step, stmt ast.Stmt, in *statement) (c code) {
	for labeled, ok := stmt.(*ast.LabeledStmt); ok; labeled, ok = labeled.Stmt.(*ast.LabeledStmt) {
		c += code(labeled.Label.Name) + ": "
	}
	globals := s.defines
	for _, part := range definitions(stmt) {
		c += "{ "
		for _, name := range s.Kept {
			c += code(name) + " := " + s.after.names[name].code() + "; "
		}
		if _, ok := part.node.(*ast.ValueSpec); ok {
			c += "var "
		}
		c += code(p.origin(s, part.node.Pos())) + p.rewrite(s, part.node, in) + "; " + stopCheck
		for i, id := range part.names {
			if e := globals[i]; e != nil {
				c += code(fmt.Sprintf("; %[1]s = %[2]s; %[3]s.Variable(%[2]q, &%[1]s)", e.code(), id.Name, worker))
			}
		}
		if assign, ok := stmt.(*ast.AssignStmt); ok {
			if id := s.UnreadError(assign, true, in.later); id != nil {
				c += warning(id, code(id.Name))
			}
		}
		c, globals = c+" }\n", globals[len(part.names):]
	}
	for _, old := range s.replaced {
		if !old.shared && isReference(s.typeOf(old)) {
			c += hook + ".Clear(&" + old.code() + ")\n"
		}
	}
	return c
}

func (s *step) typeOf(e *entity) types.Type {
	for object, stands := range s.entities {
		if stands == e {
			return object.Type().Underlying()
		}
	}
	return nil
}

func isReference(t types.Type) bool {
	return isOneOf[*types.Slice, *types.Map](t) || isOneOf[*types.Pointer, *types.Interface](t)
}

// localisable returns the variables that a top-level loop can keep in
// registers, as a function would. It still writes each change through to the
// global, which costs little and is right whichever way the loop ends.
func (p *Plan) localisable(s *step) (locals []*entity) {
	loop := s.Nodes[0]
	if labeled, ok := loop.(*ast.LabeledStmt); ok {
		loop = labeled.Stmt
	}
	if !isOneOf[*ast.ForStmt, *ast.RangeStmt](loop) || p.hasGoto() {
		return nil
	}
	inHeaders := map[*entity]bool{} // assigned where no statement can follow
	ast.PreorderStack(loop, nil, func(node ast.Node, stack []ast.Node) bool {
		targets := cell.Targets(node)
		if inner, ok := node.(*ast.RangeStmt); ok {
			targets = []ast.Expr{inner.Key, inner.Value}
		} else if len(stack) > 0 && standsAlone(node, stack[len(stack)-1]) {
			targets = nil
		}
		for _, target := range targets {
			inHeaders[s.variableAt(target)] = true
		}
		if id, ok := node.(*ast.Ident); ok {
			if e := s.variableAt(id); e != nil && !e.shared && isOneOf[*types.Basic, *types.Slice](s.typeOf(e)) {
				locals = append(locals, e)
			}
		}
		return true
	})
	return slices.DeleteFunc(byAge(locals), func(e *entity) bool { return inHeaders[e] })
}

func (p *Plan) hasGoto() bool {
	for _, s := range p.steps {
		for _, root := range s.Nodes {
			for node := range ast.Preorder(root) {
				if jump, ok := node.(*ast.BranchStmt); ok && jump.Tok == token.GOTO {
					return true
				}
			}
		}
	}
	return false
}

// variableAt returns the global variable that an expression names, or nil.
func (s *step) variableAt(expr ast.Expr) *entity {
	id, _ := ast.Unparen(expr).(*ast.Ident)
	if e := s.entities[s.Info.Uses[id]]; e != nil && e.kind == variable {
		return e
	}
	return nil
}

func (r *rewriter) writeThrough(stmt ast.Stmt) (c code) {
	for _, target := range cell.Targets(stmt) {
		if e := r.variableAt(target); slices.Contains(r.statement.locals, e) {
			c += "; " + e.code() + " = " + code(e.name)
		}
	}
	return c
}
