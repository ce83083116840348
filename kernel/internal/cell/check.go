package cell

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Scope holds the names that cells have declared. A later declaration
// replaces an earlier one, whatever its kind.
type Scope struct {
	library *Library
	files   *token.FileSet
	objects map[string]types.Object
	main    *types.Package
}

// NewScope returns an empty scope whose cells may import from library.
func NewScope(library *Library) *Scope {
	return &Scope{library, token.NewFileSet(), map[string]types.Object{}, new(types.Package)}
}

// A Step is one statement, or declarations that depend on each other, with
// its types. An import is a step with no nodes.
type Step struct {
	*Source
	Nodes    []ast.Node
	Info     *types.Info
	Declared []types.Object
}

// Plan parses and checks a whole cell, so that a cell with a mistake runs no
// part of itself. It does not change the scope: Commit each step that has run.
func (s *Scope) Plan(code string) ([]*Step, error) {
	source := &Source{code, s.files}
	nodes, err := source.parse()
	if err != nil {
		return nil, err
	}
	if leavesMainUncalled(nodes) {
		return s.Plan(code + "\nmain()")
	}
	trial := s.clone()
	var steps []*Step
	for _, group := range order(nodes) {
		step, err := trial.Check(source, group)
		if err != nil {
			return steps, err
		}
		trial.Commit(step)
		steps = append(steps, step)
	}
	return steps, nil
}

// Commit adds a step's declarations to the scope.
func (s *Scope) Commit(step *Step) {
	for _, object := range step.Declared {
		s.objects[object.Name()] = object
	}
}

// Lookup returns what a name stands for, or nil.
func (s *Scope) Lookup(name string) types.Object { return s.objects[name] }

func (s *Scope) clone() *Scope { return &Scope{s.library, s.files, maps.Clone(s.objects), s.main} }

// pkg returns a package that holds the scope's names, except those in hidden.
// It is always at one address, by which go/types knows a cell's own fields.
func (s *Scope) pkg(hidden []string) *types.Package {
	pkg := s.main
	*pkg = *types.NewPackage("main", "main")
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

// Check type-checks the nodes of one step against the scope.
func (s *Scope) Check(source *Source, nodes []ast.Node) (*Step, error) {
	if decl, ok := nodes[0].(*ast.GenDecl); ok && decl.Tok == token.IMPORT {
		return s.checkImports(source, decl)
	}
	step := &Step{Source: source, Nodes: nodes, Info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Scopes: map[ast.Node]*types.Scope{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	wrapper := &ast.FuncType{Params: &ast.FieldList{}}
	file, names := fileOf(nodes, wrapper)
	if stray := strayMethod(nodes); stray != nil {
		return nil, source.errorf(stray.Pos(), "a method must be declared in the same cell as its type")
	}
	pkg := s.pkg(names)
	var first error
	config := types.Config{Error: func(err error) {
		var fault types.Error
		if errors.As(err, &fault) && first == nil && !isAllowedInCells(fault, nodes[0]) {
			first = source.errorf(fault.Pos, "%s", s.explain(fault.Msg))
		}
	}}
	_ = types.NewChecker(&config, s.files, pkg, step.Info).Files([]*ast.File{file}) // config.Error has seen them
	if first != nil {
		return nil, first
	}
	declared := pkg.Scope()
	if locals := step.Info.Scopes[wrapper]; locals != nil {
		declared, names = locals, locals.Names()
	}
	for _, name := range names {
		if object := declared.Lookup(name); object != nil {
			step.Declared = append(step.Declared, object)
		}
	}
	return step, step.checkSupported()
}

// fileOf makes a file of a step, with a statement as the body of a function of
// type wrapper, and lists the names that the file declares.
func fileOf(nodes []ast.Node, wrapper *ast.FuncType) (file *ast.File, names []string) {
	start, end := nodes[0].Pos(), nodes[0].End()
	file = &ast.File{Package: start, Name: &ast.Ident{Name: "main", NamePos: start}}
	for _, node := range nodes {
		if stmt, ok := node.(ast.Stmt); ok {
			wrapper.Func = start
			node = &ast.FuncDecl{
				Name: &ast.Ident{Name: "_", NamePos: start}, Type: wrapper,
				Body: &ast.BlockStmt{Lbrace: start, List: []ast.Stmt{stmt}, Rbrace: end},
			}
		}
		file.Decls = append(file.Decls, node.(ast.Decl))
		parenthesizeTypeNames(node)
		if fn, ok := node.(*ast.FuncDecl); !ok || fn.Recv == nil {
			names = append(names, provides(node)...)
		}
	}
	return file, names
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
		if fn, ok := node.(*ast.FuncDecl); ok && fn.Recv != nil && !providesAny(fn, defined) {
			return fn
		}
	}
	return nil
}

// parenthesizeTypeNames turns "type A B" into "type A (B)". Given the first,
// go/types looks for B's declaration, and crashes if an earlier step holds it.
func parenthesizeTypeNames(decl ast.Node) {
	for node := range ast.Preorder(decl) {
		if spec, ok := node.(*ast.TypeSpec); ok {
			if id, ok := spec.Type.(*ast.Ident); ok {
				spec.Type = &ast.ParenExpr{Lparen: id.Pos(), X: id, Rparen: id.End() - 1}
			}
		}
	}
}

// isAllowedInCells picks out the compiler's complaints about unused things.
func isAllowedInCells(fault types.Error, node ast.Node) bool {
	_, isExpression := node.(*ast.ExprStmt)
	return fault.Soft && strings.Contains(fault.Msg, "and not used") ||
		isExpression && strings.HasSuffix(fault.Msg, " is not used")
}

// explain adds the remedy to messages whose cause is peculiar to notebooks.
func (s *Scope) explain(message string) string {
	if name, ok := strings.CutPrefix(message, "undefined: "); ok {
		if paths := s.library.pathsNamed(name); len(paths) > 0 {
			return message + ` (it needs import "` + strings.Join(paths, `" or "`) + `")`
		}
	}
	return message
}

func (s *Scope) checkImports(source *Source, decl *ast.GenDecl) (*Step, error) {
	step := &Step{Source: source}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ImportSpec)
		path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		pkg, err := s.library.Import(path)
		if err != nil {
			return nil, source.errorf(spec.Path.Pos(), "%v", err)
		}
		name := pkg.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			return nil, source.errorf(spec.Pos(), "dot imports are not supported by this kernel: give the package a short name")
		}
		if name != "_" {
			step.Declared = append(step.Declared, types.NewPkgName(spec.Pos(), nil, name, pkg))
		}
	}
	return step, nil
}
