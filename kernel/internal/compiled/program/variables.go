package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// addStatement checks a statement, and makes globals of the variables that it declares.
func (p *Plan) addStatement(s *step) error {
	s.Kept = p.kept(s)
	pkg, err := p.checkStep(s)
	if err != nil && s.Kept != nil { // a notebook may give the name another type
		s.Kept = nil
		pkg, err = p.checkStep(s)
	}
	if err != nil {
		return err
	}
	names, successors := cell.Variables(s.Nodes[0]), map[*entity]*entity{}
	for _, local := range s.Declared { // a kept variable is a copy of the global
		if slices.Contains(s.Kept, local.Name()) {
			s.entities[local] = s.after.names[local.Name()]
		}
	}
	if err := p.checkNothingLost(s); err != nil {
		return err
	}
	for _, id := range names {
		s.defines = append(s.defines, p.define(s, pkg, id))
	}
	p.noteUses(s)
	for _, e := range s.defines {
		if e != nil {
			s.bind(e, successors)
			delete(s.after.lost, e)
		}
	}
	for old := range successors {
		s.replaced = append(s.replaced, old)
	}
	s.replaced = ofKind(byAge(s.replaced), variable)
	p.rebind(&s.after, successors)
	return nil
}

// kept returns the names that a := only assigns to, by Go's rule, with the cell as its block.
func (p *Plan) kept(s *step) (kept []string) {
	if _, ok := s.Nodes[0].(*ast.AssignStmt); !ok {
		return nil
	}
	someAreNew := false
	for _, id := range cell.Variables(s.Nodes[0]) {
		e := s.after.names[id.Name]
		if e != nil && slices.ContainsFunc(p.steps, func(earlier *step) bool { return slices.Contains(earlier.defines, e) }) {
			kept = append(kept, id.Name)
		} else {
			someAreNew = someAreNew || id.Name != "_"
		}
	}
	if !someAreNew {
		return nil
	}
	return kept
}

// define returns the global for a declared name. One that exists with the same type is used
// again, so that closures see the new value and a rerun does not keep the old one alive.
func (p *Plan) define(s *step, pkg *types.Package, id *ast.Ident) *entity {
	if id.Name == "_" {
		return nil
	}
	local := s.Info.ObjectOf(id)
	old := pkg.Scope().Lookup(id.Name)
	if e := s.entities[old]; e != nil && e.kind == variable && types.Identical(old.Type(), local.Type()) {
		s.entities[local] = e
		return e
	}
	e := p.add(variable, id.Name)
	e.decl, s.entities[local] = &decl{origin: p.origin(s, id.Pos()), doc: s.commentAbove(id)}, e
	if spelled, ok := p.spell(s, pkg, local.Type()); ok {
		e.decl.code = "var " + e.code() + " " + spelled
	} else {
		e.decl.code = p.byExample(s, id, e)
	}
	return e
}

// qualified matches a name as spell first writes it: the package's path between control characters, and the name.
var qualified = regexp.MustCompile("\x01([^\x02]*)\x02\\.([\\pL\\pN_]+)")

// spell returns the code of a type, unless it involves a name that its package does not export.
func (p *Plan) spell(s *step, pkg *types.Package, t types.Type) (c code, ok bool) {
	ok = true
	text := types.TypeString(t, func(from *types.Package) string { return "\x01" + from.Path() + "\x02" })
	return code(qualified.ReplaceAllStringFunc(text, func(found string) string {
		parts := qualified.FindStringSubmatch(found)
		path, name := parts[1], parts[2]
		if path != "main" {
			ok = ok && token.IsExported(name)
			return string(p.importOf(path).code()) + "." + name
		}
		if e := s.entities[pkg.Scope().Lookup(name)]; e != nil && e.kind == namedType {
			return string(e.code())
		}
		ok = ok && strings.HasSuffix(name, Marker) // a predeclared type whose name is taken
		return strings.TrimSuffix(name, Marker)
	})), ok
}

// byExample declares a variable by the expression that it is set to. That is
// never evaluated, as the worker does not initialise a cell's package.
func (p *Plan) byExample(s *step, id *ast.Ident, e *entity) (c code) {
	for _, part := range definitions(s.Nodes[0]) {
		at := slices.Index(part.names, id)
		switch {
		case at < 0:
		case part.declaredType != nil:
			c = "var " + e.code() + " " + p.rewrite(s, part.declaredType, nil)
		case len(part.values) == len(part.names):
			c = "var " + e.code() + " = " + p.rewrite(s, part.values[at], nil)
		default:
			c = code("var "+strings.Repeat("_, ", at)) + e.code() + code(strings.Repeat(", _", len(part.names)-at-1)) + " = " + p.rewrite(s, part.values[0], nil)
		}
	}
	return c
}

// A definition is a := statement, or one line of a var declaration.
type definition struct {
	node         ast.Node
	names        []*ast.Ident
	declaredType ast.Expr
	values       []ast.Expr
}

func definitions(node ast.Node) (parts []definition) {
	switch stmt := node.(type) {
	case *ast.LabeledStmt:
		return definitions(stmt.Stmt)
	case *ast.DeclStmt:
		for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok {
				parts = append(parts, definition{spec, spec.Names, spec.Type, spec.Values})
			}
		}
	case *ast.AssignStmt:
		if stmt.Tok == token.DEFINE {
			parts = append(parts, definition{stmt, cell.Variables(stmt), nil, stmt.Rhs})
		}
	}
	return parts
}
