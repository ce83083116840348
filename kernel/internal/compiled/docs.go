package compiled

import (
	"cmp"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

// Doc returns an object's doc comment. For what was imported, the declaration comes first.
func (s *Session) Doc(object types.Object) string {
	if imported, ok := object.(*types.PkgName); ok {
		return packageDoc(s.packages.SourceFiles(imported.Imported().Path()))
	}
	switch {
	case object.Pkg() == nil:
		return ""
	case object.Pkg().Path() == "main" && object.Parent() == object.Pkg().Scope():
		return s.program.Doc(object.Name())
	}
	at := s.packages.Files.Position(object.Pos())
	for _, path := range s.packages.SourceFiles(object.Pkg().Path()) {
		if filepath.Base(path) == filepath.Base(at.Filename) {
			return declarationAt(path, at.Line, object)
		}
	}
	return ""
}

func packageDoc(paths []string) string {
	for _, path := range paths {
		if file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly|parser.ParseComments); err == nil && file.Doc != nil {
			return strings.TrimSpace(file.Doc.Text())
		}
	}
	return ""
}

func declarationAt(path string, line int, object types.Object) (text string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, nil, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return ""
	}
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && text == "" && id.Name == object.Name() && files.Position(id.Pos()).Line == line {
			text = declarationOf(files, stack, object)
		}
		return text == ""
	})
	return text
}

// declarationOf returns "" unless the innermost node of stack is a declaration.
func declarationOf(files *token.FileSet, stack []ast.Node, object types.Object) string {
	var out strings.Builder
	var doc *ast.CommentGroup
	switch decl := stack[len(stack)-1].(type) {
	case *ast.FuncDecl:
		doc, decl.Doc, decl.Body = decl.Doc, nil, nil
		_ = format.Node(&out, files, decl) // it has been parsed
	case *ast.TypeSpec:
		doc, decl.Doc = cmp.Or(decl.Doc, stack[len(stack)-2].(*ast.GenDecl).Doc), nil
		exported := &ast.GenDecl{Tok: token.TYPE, TokPos: decl.Pos(), Specs: []ast.Spec{decl}}
		ast.FileExports(&ast.File{Decls: []ast.Decl{exported}})
		_ = format.Node(&out, files, exported)
	case *ast.ValueSpec:
		doc = cmp.Or(decl.Doc, decl.Comment, stack[len(stack)-2].(*ast.GenDecl).Doc)
		out.WriteString(types.ObjectString(object, (*types.Package).Name))
	case *ast.Field:
		doc = cmp.Or(decl.Doc, decl.Comment)
		out.WriteString(types.ObjectString(object, (*types.Package).Name))
	default:
		return ""
	}
	return strings.TrimSpace(out.String() + "\n\n" + doc.Text())
}
