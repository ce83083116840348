package program

import (
	"cmp"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// addDeclarations adds types, constants, functions and methods.
func (p *Plan) addDeclarations(s *step) error {
	declaredHere := s.Names()
	p.dropRepeated(s)
	s.after.methods = slices.DeleteFunc(s.after.methods, func(old *decl) bool {
		if s.after.names[old.receiver.name] != old.receiver || slices.Contains(s.Names(), old.receiver.name) {
			return false // they stay with the earlier type
		}
		return old.attached && slices.Contains(declaredHere, old.receiver.name) || slices.ContainsFunc(s.Nodes, func(n ast.Node) bool {
			fn, ok := n.(*ast.FuncDecl)
			return ok && fn.Recv != nil && fn.Name.Name == old.method && slices.Contains(cell.Provides(fn), old.receiver.name)
		})
	})
	if len(s.Nodes) == 0 {
		return nil
	}
	if _, err := p.checkStep(s); err != nil {
		return err
	}
	decls, successors := make([]*decl, len(s.Nodes)), map[*entity]*entity{}
	for i, node := range s.Nodes {
		decls[i] = &decl{origin: p.origin(s, node.Pos()), tokens: s.tokens(node), doc: s.commentAbove(node)}
		for _, id := range declaredBy(node) {
			p.declare(s, id, decls[i], successors)
		}
	}
	for i, node := range s.Nodes {
		d := decls[i]
		d.code = p.rewrite(s, node, nil)
		if fn, ok := node.(*ast.FuncDecl); ok {
			d.header = p.rewrite(s, &ast.FuncDecl{Recv: fn.Recv, Name: fn.Name, Type: fn.Type}, nil)
			if fn.Recv != nil {
				d.receiver, d.method = s.receiverOf(fn), fn.Name.Name
				d.attached = slices.Contains(declaredHere, d.receiver.name)
				s.after.methods = append(s.after.methods, d)
			}
		}
	}
	slices.SortStableFunc(s.after.methods, func(a, b *decl) int { return cmp.Compare(a.method, b.method) })
	p.noteUses(s)
	p.rebind(&s.after, successors)
	return nil
}

func declaredBy(node ast.Node) (names []*ast.Ident) {
	switch node := node.(type) {
	case *ast.FuncDecl:
		if node.Recv == nil {
			return []*ast.Ident{node.Name}
		}
	case *ast.GenDecl:
		for _, spec := range node.Specs {
			if typeSpec, ok := spec.(*ast.TypeSpec); ok {
				names = append(names, typeSpec.Name)
			} else {
				names = append(names, spec.(*ast.ValueSpec).Names...)
			}
		}
	}
	return names
}

func (p *Plan) declare(s *step, id *ast.Ident, d *decl, successors map[*entity]*entity) {
	object := s.Info.Defs[id]
	if id.Name == "_" {
		return
	}
	e := p.add(function, id.Name)
	e.decl, s.entities[object] = d, e
	switch object := object.(type) {
	case *types.Const:
		e.kind = constant
	case *types.TypeName:
		named, isNamed := object.Type().(*types.Named)
		constraint, isInterface := object.Type().Underlying().(*types.Interface)
		e.kind, e.inInterfaces = namedType, isNamed && named.TypeParams() == nil && (!isInterface || constraint.IsMethodSet())
	}
	if id.Name == "init" {
		s.inits = append(s.inits, e)
		return
	}
	s.bind(e, successors)
}

// bind gives an entity its name.
func (s *step) bind(e *entity, successors map[*entity]*entity) {
	if old := s.after.names[e.name]; old != nil && old != e && old.kind != imported {
		successors[old], e.shared = e, e.shared || old.shared // functions that used the old one may come to use this
	}
	s.after.names[e.name] = e
}

func (s *step) receiverOf(method *ast.FuncDecl) *entity {
	receiver := types.Unalias(s.Info.Defs[method.Name].(*types.Func).Signature().Recv().Type())
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	return s.entities[receiver.(*types.Named).Obj()]
}

// dropRepeated takes out the types and constants that are declared just as they
// were, so that to run a cell again does not part a type from its values.
func (p *Plan) dropRepeated(s *step) {
	earlier := map[ast.Node]*decl{}
	for _, node := range s.Nodes {
		names := slices.DeleteFunc(cell.Provides(node), func(name string) bool { return name == "_" })
		if _, ok := node.(*ast.GenDecl); ok && len(names) > 0 {
			if old := s.after.names[names[0]]; old != nil && old.decl != nil && old.decl.tokens == s.tokens(node) {
				earlier[node] = old.decl
			}
		}
	}
	for all, settled := s.Nodes, false; !settled; {
		s.Nodes, settled = slices.DeleteFunc(slices.Clone(all), func(n ast.Node) bool { return earlier[n] != nil }), true
		for node, d := range earlier {
			if slices.ContainsFunc(p.refs(d.code), func(e *entity) bool {
				return e.kind != imported && (s.after.names[e.name] != e || slices.Contains(s.Names(), e.name))
			}) {
				delete(earlier, node)
				settled = false
			}
		}
	}
}

func (s *step) tokens(node ast.Node) string {
	text := s.Text[s.Offset(node.Pos()):s.Offset(node.End())]
	var lexer scanner.Scanner
	lexer.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	var out strings.Builder
	for _, tok, literal := lexer.Scan(); tok != token.EOF; _, tok, literal = lexer.Scan() {
		out.WriteString(tok.String() + strings.Trim(literal, ";\n") + " ")
	}
	return strings.ReplaceAll(out.String(), "; }", "}")
}

func (s *step) commentAbove(node ast.Node) (comment string) {
	lines := strings.Split(s.Text, "\n")
	for _, line := range slices.Backward(lines[:min(s.Line(node.Pos())-1, len(lines))]) {
		text, ok := strings.CutPrefix(strings.TrimSpace(line), "//")
		if !ok {
			break
		}
		comment = strings.TrimSpace(text) + "\n" + comment
	}
	return strings.TrimSpace(comment)
}
