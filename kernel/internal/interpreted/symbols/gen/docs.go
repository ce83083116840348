package main

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
)

// writeDocs collects what the kernel shows on inspection: declarations with
// their doc comments for our packages, and bare signatures for gonum's.
func writeDocs(packages []*listed) ([]byte, error) {
	docs := map[string]string{}
	for _, p := range packages {
		if err := addDocs(docs, p); err != nil {
			return nil, err
		}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(docs)
	return out.Bytes(), err
}

func addDocs(docs map[string]string, p *listed) error {
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(p.Dir, name), nil, parser.ParseComments)
		if err != nil {
			return err
		}
		files = append(files, file)
	}
	pkg, err := doc.NewFromFiles(fset, files, p.ImportPath)
	if err != nil {
		return err
	}
	ours := strings.HasPrefix(p.ImportPath, module)
	add := func(key string, decl ast.Decl, comment string) {
		var text strings.Builder
		if err == nil {
			err = format.Node(&text, fset, decl)
		}
		if ours {
			text.WriteString("\n\n" + comment)
		}
		docs[p.ImportPath+"."+key] = strings.TrimSpace(text.String())
	}
	if ours {
		docs[p.ImportPath] = strings.TrimSpace(pkg.Doc)
	}
	funcs := pkg.Funcs
	for _, t := range pkg.Types {
		if ours {
			add(t.Name, t.Decl, t.Doc)
		}
		for _, m := range t.Methods {
			add(t.Name+"."+m.Name, m.Decl, m.Doc)
		}
		funcs = append(funcs, t.Funcs...)
	}
	for _, f := range funcs {
		add(f.Name, f.Decl, f.Doc)
	}
	return err
}
