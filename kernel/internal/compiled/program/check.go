package program

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

// hook is what generated code calls package hook.
const hook = Marker + "hook"

// uniqueName is how the type checker knows an entity that has no name of its own.
func uniqueName(e *entity) string {
	if e.kind == imported {
		return fmt.Sprint(Marker, "package", e.id)
	}
	return fmt.Sprint(e.name, Marker, e.id)
}

// newPackage returns a package main that has the imports among entities.
func (p *Plan) newPackage(entities []*entity) *types.Package {
	pkg := types.NewPackage("main", "main")
	p.insertImport(pkg, hook, toolchain.HookPath)
	for _, e := range ofKind(entities, imported) {
		p.insertImport(pkg, uniqueName(e), e.name)
	}
	return pkg
}

func (p *Plan) insertImport(pkg *types.Package, name, path string) {
	if imported, err := p.packages.Types(path); err == nil {
		pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, name, imported))
	}
}

func (p *Plan) parse(source string) *ast.File {
	file, _ := parser.ParseFile(p.packages.Files, "", source, parser.SkipObjectResolution) // it was parsed when it was typed
	return file
}

// scope returns a package and a file that together declare all of a state,
// and the entity of each name in them. The names in hidden are left free.
func (p *Plan) scope(s state, hidden []string) (*types.Package, *ast.File, map[string]*entity) {
	entities, decls := p.needs(s, s.current())
	pkg, byName := p.newPackage(entities), map[string]*entity{}
	nameOf := func(e *entity) string {
		name := uniqueName(e)
		if e.kind != imported && s.names[e.name] == e && !slices.Contains(hidden, e.name) {
			name = e.name
		}
		byName[name] = e
		return name
	}
	source := "package main\n"
	for _, d := range decls {
		source += p.print(withPredeclaredTypes(cmp.Or(d.header, d.code), pkg, s, hidden), nameOf) + "\n"
	}
	for name, e := range s.names {
		if e.kind == imported && !slices.Contains(hidden, name) {
			p.insertImport(pkg, name, e.name)
		}
	}
	for _, e := range slices.Backward(s.dots) {
		if dot, err := p.packages.Types(e.name); err == nil {
			for _, name := range dot.Scope().Names() {
				if token.IsExported(name) && s.names[name] == nil && !slices.Contains(hidden, name) {
					pkg.Scope().Insert(dot.Scope().Lookup(name))
				}
			}
		}
	}
	return pkg, p.parse(source), byName
}

// withPredeclaredTypes keeps a variable named any or error from changing what earlier declarations mean.
func withPredeclaredTypes(c code, pkg *types.Package, s state, hidden []string) code {
	for _, name := range types.Universe.Names() {
		object, isType := types.Universe.Lookup(name).(*types.TypeName)
		if isType && (s.names[name] != nil || slices.Contains(hidden, name)) {
			pkg.Scope().Insert(types.NewTypeName(token.NoPos, pkg, name+Marker, object.Type()))
			c = code(regexp.MustCompile(`\b`+name+`\b`).ReplaceAllString(string(c), name+Marker))
		}
	}
	return c
}

// checkStep type-checks a step against the state that it starts from, and finds the entities that it uses.
func (p *Plan) checkStep(s *step) (*types.Package, error) {
	packages := importer{p.ctx, p.packages}
	var implied map[string]*types.Package
	for {
		pkg, earlier, byName := p.scope(s.after, s.Names())
		for name, standard := range implied {
			pkg.Scope().Insert(types.NewPkgName(token.NoPos, pkg, name, standard))
		}
		mistakes := slices.DeleteFunc(s.Check(pkg, earlier), cell.IsUnknownLabel)
		if implied == nil {
			if implied = cell.Implied(packages, mistakes, s.Nodes...); len(implied) > 0 {
				continue
			}
		}
		if len(mistakes) > 0 {
			return nil, s.Errorf(mistakes[0].Pos, "%s", explain(packages, mistakes[0].Msg))
		}
		s.entities = map[types.Object]*entity{}
		for name, e := range byName {
			if object := pkg.Scope().Lookup(name); object != nil {
				s.entities[object] = e
			}
		}
		return pkg, nil
	}
}

var earlierName = regexp.MustCompile(`([\pL\pN_]+)` + Marker + `\d+`)

func explain(packages cell.Packages, message string) string {
	if found := earlierName.FindStringSubmatch(message); found != nil {
		return Plain(earlierName.ReplaceAllString(message, "earlier $1")) +
			fmt.Sprintf("\n%s has been declared again since; run again the cells that use it", found[1])
	}
	return cell.Explain(packages, Plain(message))
}

// entityOf returns what an object stands for, or nil if it is local to a statement or a function.
func (p *Plan) entityOf(s *step, object types.Object) *entity {
	switch o := object.(type) {
	case *types.PkgName:
		return p.importOf(o.Imported().Path())
	case *types.Var:
		if o.Embedded() { // the field is named as its type is
			embedded := o.Type()
			if pointer, ok := embedded.(*types.Pointer); ok {
				embedded = pointer.Elem()
			}
			if named, ok := embedded.(interface{ Obj() *types.TypeName }); ok && cell.IsFrom(o, "main") {
				return p.entityOf(s, named.Obj())
			}
		}
	case *types.TypeName:
		// Local types have symbols too, which must not be taken for another cell's.
		if _, isParameter := o.Type().(*types.TypeParam); s.entities[o] == nil && cell.IsFrom(o, "main") && !isParameter && o.Name() != "_" {
			s.entities[o] = p.add(localType, o.Name())
		}
	}
	return s.entities[object]
}
