package interpreted

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// A translation is a step in the form that yaegi is given.
type translation struct {
	*cell.Step
	session  *Session
	run      int
	later    []*cell.Step            // of its cell
	names    map[types.Object]string // of the globals that the step declares
	unnamed  map[*ast.Field]bool
	detached map[*ast.FuncLit]bool
	boxed    map[ast.Expr]bool
	jumps    map[*ast.BranchStmt]string // that are written otherwise
	sources  []string
}

// translate rewrites a step. later holds the steps of its cell that follow it.
func (s *Session) translate(step *cell.Step, run int, later []*cell.Step) *translation {
	t := &translation{
		Step: step, session: s, run: run, later: later,
		jumps: map[*ast.BranchStmt]string{}, names: map[types.Object]string{},
		unnamed: map[*ast.Field]bool{}, detached: map[*ast.FuncLit]bool{}, boxed: map[ast.Expr]bool{},
	}
	for _, object := range step.Declared {
		t.names[object] = s.uniqueName(object.Name())
	}
	switch node := step.Nodes[0].(type) {
	case ast.Decl:
		var decls []string
		for _, decl := range step.Nodes {
			decls = append(decls, t.text(decl, anyRun))
		}
		t.sources = []string{strings.Join(decls, "\n")}
	case *ast.DeclStmt:
		for _, spec := range node.Decl.(*ast.GenDecl).Specs {
			t.declare(spec.(*ast.ValueSpec))
		}
	case *ast.AssignStmt:
		t.assign(node)
		if id := t.UnreadError(node, true, later); id != nil {
			t.addBlock(t.warning(id, run))
		}
	case *ast.ExprStmt:
		if len(later) == 0 {
			t.addBlock(t.result(node))
		} else {
			t.addBlock(t.discard(node))
		}
	default:
		t.addBlock(t.text(node, run))
	}
	return t
}

// uniqueName gives each declaration a name of its own. yaegi mishandles
// redeclarations, and keeps the half-made names of code that it rejects.
func (s *Session) uniqueName(name string) string {
	s.serial++
	return fmt.Sprint(name, marker, s.serial)
}

// addBlock runs statements inside a function, where yaegi is at its most
// reliable and their temporary values can be collected.
func (t *translation) addBlock(statements string) {
	t.sources = append(t.sources, "(func() {\n"+statements+"\n})()")
}

func (t *translation) declare(spec *ast.ValueSpec) {
	var targets []ast.Expr
	for _, id := range spec.Names {
		targets = append(targets, id)
	}
	t.define(targets, spec.Values)
}

func (t *translation) assign(stmt *ast.AssignStmt) {
	if stmt.Tok != token.DEFINE {
		t.addBlock(t.text(stmt, t.run))
		return
	}
	t.define(stmt.Lhs, stmt.Rhs)
}

// define declares global variables with their types spelled out, and then
// assigns to them. A variable that exists with the same type is used again, so
// closures see the new value and a rerun does not keep the old one alive.
func (t *translation) define(targets, values []ast.Expr) {
	var left, right []string
	for _, target := range targets {
		object := t.Info.Defs[target.(*ast.Ident)]
		if object == nil || object.Name() == "_" {
			left = append(left, "_")
			continue
		}
		if old, ok := t.session.objects[object.Name()].(*types.Var); ok && values != nil && types.Identical(old.Type(), object.Type()) {
			t.names[object] = t.session.names[old]
		} else {
			t.sources = append(t.sources, "var "+t.names[object]+" "+t.typeText(object.Type()))
		}
		left = append(left, t.names[object])
	}
	for _, value := range values {
		right = append(right, t.assigned(value, t.run))
	}
	if right != nil {
		t.addBlock(strings.Join(left, ", ") + " = " + strings.Join(right, ", "))
	}
}

// result makes an expression the result of the cell.
func (t *translation) result(stmt *ast.ExprStmt) string {
	if !t.IsWorthShowing(stmt.X) {
		return t.discard(stmt)
	}
	statements, values := t.evaluate(stmt.X)
	if len(values) == 0 {
		return statements
	}
	for i, value := range values {
		values[i] = displayed(value, t.Results(stmt.X)[i])
	}
	return fmt.Sprintf("%s%s.Result(%d, %s)", statements, hooks, t.run, strings.Join(values, ", "))
}

// displayed returns an expression for a variable that keeps the display methods
// of a type declared in a cell.
func displayed(variable string, of types.Type) string {
	var pairs []string
	for _, m := range render.Methods {
		method, _, _ := types.LookupFieldOrMethod(of, true, nil, m.Name)
		if f, ok := method.(*types.Func); ok && cell.IsFrom(f, "main") && f.Signature().Params().Len() == 0 && f.Signature().Results().Len() == 1 {
			result := strings.NewReplacer("byte", "uint8", "any", "interface {}", "interface{}", "interface {}").
				Replace(f.Signature().Results().At(0).Type().String())
			if result == m.Result.String() {
				pairs = append(pairs, fmt.Sprintf("%q, %s.%s()", m.MIME, variable, m.Name))
			}
		}
	}
	if pairs == nil {
		return variable
	}
	return fmt.Sprintf("%s.Bundle(%s, %s)", hooks, variable, strings.Join(pairs, ", "))
}
