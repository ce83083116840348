package cell

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A Step is one statement, one import declaration, or declarations that
// depend on each other. Check fills in all but its source and nodes.
type Step struct {
	*Source
	Nodes    []ast.Node
	Info     *types.Info
	Declared []types.Object
	Unused   []token.Pos // of local variables, which a cell may leave unused

	// Kept names variables that the statement's := assigns to and does not
	// declare, because the same cell has declared them already.
	Kept []string
}

// An Import is one line of an import declaration. Name is empty if it gives none.
type Import struct {
	Name, Path string
	Pos        token.Pos
}

// Imports returns the step's imports, and whether it is an import declaration.
func (s *Step) Imports() (imports []Import, ok bool) {
	if !isImport(s.Nodes[0]) {
		return nil, false
	}
	for _, spec := range s.Nodes[0].(*ast.GenDecl).Specs {
		spec := spec.(*ast.ImportSpec)
		line := Import{Pos: spec.Path.Pos()}
		line.Path, _ = strconv.Unquote(spec.Path.Value) // the parser has checked it
		if spec.Name != nil {
			line.Name = spec.Name.Name
		}
		imports = append(imports, line)
	}
	return imports, true
}

// Names returns the types, constants and functions that the step declares.
func (s *Step) Names() (names []string) {
	for _, node := range s.Nodes {
		if fn, ok := node.(*ast.FuncDecl); !ok || fn.Recv == nil {
			names = append(names, Provides(node)...)
		}
	}
	return names
}

// NewInfo returns an Info that records all that the kernel asks of it.
func NewInfo() *types.Info {
	return &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Scopes: map[ast.Node]*types.Scope{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
}

// Faults type-checks files into pkg, and returns every complaint.
func Faults(fileSet *token.FileSet, pkg *types.Package, info *types.Info, files ...*ast.File) (faults []types.Error) {
	config := types.Config{Error: func(err error) {
		if fault, ok := errors.AsType[types.Error](err); ok {
			faults = append(faults, fault)
		}
	}}
	_ = types.NewChecker(&config, fileSet, pkg, info).Files(files) // config.Error has seen them
	return faults
}

// Check type-checks the step into pkg, beside files of earlier declarations,
// and returns the step's own mistakes.
func (s *Step) Check(pkg *types.Package, earlier ...*ast.File) (mistakes []types.Error) {
	s.Info, s.Declared, s.Unused = NewInfo(), nil, nil
	wrapper := &ast.FuncType{Params: &ast.FieldList{}}
	for _, fault := range Faults(s.files, pkg, s.Info, append(earlier, s.file(wrapper))...) {
		_, isExpression := s.Nodes[0].(*ast.ExprStmt)
		switch {
		case slices.ContainsFunc(earlier, func(f *ast.File) bool { return f.FileStart <= fault.Pos && fault.Pos <= f.FileEnd }):
		case fault.Soft && strings.Contains(fault.Msg, "and not used"):
			s.Unused = append(s.Unused, fault.Pos)
		case isExpression && strings.HasSuffix(fault.Msg, " is not used") && s.Offset(fault.Pos) == s.Offset(s.Nodes[0].Pos()):
		default:
			mistakes = append(mistakes, fault)
		}
	}
	declared, names := pkg.Scope(), s.Names()
	if locals := s.Info.Scopes[wrapper]; locals != nil {
		declared, names = locals, locals.Names()
	}
	for _, name := range names {
		if object := declared.Lookup(name); object != nil {
			s.Declared = append(s.Declared, object)
		}
	}
	return mistakes
}

// file makes a file of the step, with a statement as the body of a function of type wrapper.
func (s *Step) file(wrapper *ast.FuncType) *ast.File {
	start, end := s.Nodes[0].Pos(), s.Nodes[0].End()
	name := func(text string) *ast.Ident { return &ast.Ident{Name: text, NamePos: start} }
	file := &ast.File{Package: start, Name: name("main")}
	for _, node := range s.Nodes {
		if stmt, ok := node.(ast.Stmt); ok {
			body := &ast.BlockStmt{Lbrace: start, Rbrace: end}
			for _, kept := range s.Kept {
				body.List = append(body.List, &ast.AssignStmt{
					Lhs: []ast.Expr{name(kept)}, Tok: token.DEFINE, TokPos: start, Rhs: []ast.Expr{name(kept)},
				})
			}
			body.List, wrapper.Func = append(body.List, stmt), start
			node = &ast.FuncDecl{Name: name("_"), Type: wrapper, Body: body}
		}
		parenthesizeTypeNames(node)
		file.Decls = append(file.Decls, node.(ast.Decl))
	}
	return file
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

// IsUnknownLabel reports whether a mistake is a jump to a label that may be in another step.
func IsUnknownLabel(mistake types.Error) bool {
	return strings.HasPrefix(mistake.Msg, "label ") && strings.HasSuffix(mistake.Msg, " not declared")
}
