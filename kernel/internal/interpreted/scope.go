package interpreted

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// A scope holds the names that cells have declared. A later declaration
// replaces an earlier one, whatever its kind.
type scope struct {
	library *library
	files   *token.FileSet
	objects map[string]types.Object
	main    *types.Package
}

func newScope(library *library) *scope {
	return &scope{library, token.NewFileSet(), map[string]types.Object{}, types.NewPackage("main", "main")}
}

// plan parses and checks a whole cell, so that a cell with a mistake runs no
// part of itself. It does not change the scope: commit each step that has run.
func (s *scope) plan(code string) ([]*cell.Step, error) {
	steps, err := cell.Parse(s.files, code)
	trial := s.clone()
	for i, step := range steps {
		if err := trial.check(step); err != nil {
			return steps[:i], err
		}
		if id := trial.retyped(step, s); id != nil {
			return steps[:i], refusal(step, id.Pos(), "a := that converts a value for a variable of the same cell", "assign to it with =")
		}
		trial.declare(step)
	}
	return steps, err
}

// retyped returns a variable that Go's := would keep with its type, and that ours would give another.
func (s *scope) retyped(step *cell.Step, beforeCell *scope) *ast.Ident {
	stmt, ok := step.Nodes[0].(*ast.AssignStmt)
	names := cell.Variables(step.Nodes[0])
	if !ok || !slices.ContainsFunc(names, func(id *ast.Ident) bool { return id.Name != "_" && s.objects[id.Name] == beforeCell.objects[id.Name] }) {
		return nil
	}
	for _, id := range names {
		if old := s.objects[id.Name]; old != beforeCell.objects[id.Name] && !types.Identical(old.Type(), step.Info.TypeOf(id)) {
			if kept := (&cell.Step{Source: step.Source, Nodes: []ast.Node{stmt}, Kept: []string{id.Name}}); len(kept.Check(s.pkg(nil))) == 0 {
				return id
			}
		}
	}
	return nil
}

func (s *scope) declare(step *cell.Step) {
	for _, object := range step.Declared {
		s.objects[object.Name()] = object
	}
}

func (s *scope) clone() *scope { return &scope{s.library, s.files, maps.Clone(s.objects), s.main} }

// pkg returns a package that holds the scope's names, except those in hidden.
// It and its scope keep their addresses, by which go/types knows what cells declared.
func (s *scope) pkg(hidden []string) *types.Package {
	pkg := s.main
	*pkg.Scope() = *types.NewPackage("main", "main").Scope()
	for name, object := range s.objects {
		if imported, ok := object.(*types.PkgName); ok {
			object = types.NewPkgName(token.NoPos, pkg, name, imported.Imported())
		}
		if !slices.Contains(hidden, name) {
			pkg.Scope().Insert(object)
		}
	}
	return pkg
}

// check type-checks a step against the scope, and refuses what yaegi gets wrong.
func (s *scope) check(step *cell.Step) error {
	if imports, ok := step.Imports(); ok {
		return s.checkImports(step, imports)
	}
	if stray := strayMethod(step.Nodes); stray != nil {
		return refusal(step, stray.Pos(), "a method in another cell than its type", "declare them together")
	}
	mistakes := step.Check(s.pkg(step.Names()))
	if implied := cell.Implied(s.library, mistakes, step.Nodes...); len(implied) > 0 {
		pkg := s.pkg(step.Names())
		for name, standard := range implied {
			pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, name, standard))
		}
		mistakes = step.Check(pkg)
	}
	if len(mistakes) > 0 && cell.IsUnknownLabel(mistakes[0]) {
		return refusal(step, mistakes[0].Pos, "a goto between top-level statements", "put them in a block")
	}
	if len(mistakes) > 0 {
		return step.Errorf(mistakes[0].Pos, "%s", s.library.explain(mistakes[0].Msg))
	}
	return checkSupported(step)
}

// strayMethod returns a method whose receiver is not a type that nodes define.
func strayMethod(nodes []ast.Node) ast.Node {
	defined := map[string]bool{}
	for _, node := range nodes {
		if decl, ok := node.(*ast.GenDecl); ok {
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.TypeSpec); ok && !spec.Assign.IsValid() {
					defined[spec.Name.Name] = true
				}
			}
		}
	}
	for _, node := range nodes {
		if fn, ok := node.(*ast.FuncDecl); ok && fn.Recv != nil && !slices.ContainsFunc(cell.Provides(fn), func(name string) bool { return defined[name] }) {
			return fn
		}
	}
	return nil
}

func (s *scope) checkImports(step *cell.Step, imports []cell.Import) error {
	for _, line := range imports {
		pkg, err := s.library.Import(line.Path)
		switch {
		case err != nil:
			return step.Errorf(line.Pos, "%v", err)
		case line.Name == ".":
			return refusal(step, line.Pos, "a dot import", "give the package a short name")
		case line.Name != "_":
			step.Declared = append(step.Declared, types.NewPkgName(line.Pos, nil, cmp.Or(line.Name, pkg.Name()), pkg))
		}
	}
	return nil
}
