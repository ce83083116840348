package cell

import (
	"cmp"
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strings"
)

// Packages is what cells can import.
type Packages interface {
	// Paths lists the import paths that are known without a search.
	Paths() []string
	Import(path string) (*types.Package, error)
}

// preferred settles which standard package a name means when several have the member.
var preferred = []string{"math/rand", "math/rand/v2", "text/template", "text/scanner", "runtime/pprof"}

// IsStandard reports whether an import path is of the standard library.
func IsStandard(importPath string) bool {
	first, _, _ := strings.Cut(importPath, "/")
	return !strings.Contains(first, ".")
}

// PathsNamed returns the known packages that go by a name, the likeliest first.
func PathsNamed(packages Packages, name string) (paths []string) {
	for _, known := range packages.Paths() {
		if path.Base(strings.TrimSuffix(known, "/v2")) == name {
			paths = append(paths, known)
		}
	}
	rank := func(known string) int {
		if at := slices.Index(preferred, known); at >= 0 {
			return at
		}
		return len(preferred) + len(known)
	}
	slices.SortFunc(paths, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	return paths
}

// Implied returns the standard packages that nodes use without an import, by name.
func Implied(packages Packages, mistakes []types.Error, nodes ...ast.Node) map[string]*types.Package {
	members := map[string][]string{}
	for _, root := range nodes {
		for node := range ast.Preorder(root) {
			selector, ok := node.(*ast.SelectorExpr)
			if !ok {
				continue
			}
			if id, ok := selector.X.(*ast.Ident); ok && slices.ContainsFunc(mistakes, func(m types.Error) bool {
				return m.Pos == id.Pos() && m.Msg == "undefined: "+id.Name
			}) {
				members[id.Name] = append(members[id.Name], selector.Sel.Name)
			}
		}
	}
	implied := map[string]*types.Package{}
	for name, wanted := range members {
		if pkg := standardWith(packages, name, wanted); pkg != nil {
			implied[name] = pkg
		}
	}
	return implied
}

// standardWith returns the likeliest standard package of a name, preferring one that has all the members.
func standardWith(packages Packages, name string, members []string) (first *types.Package) {
	for _, candidate := range PathsNamed(packages, name) {
		if !IsStandard(candidate) {
			continue
		}
		pkg, err := packages.Import(candidate)
		if err != nil {
			continue
		}
		if !slices.ContainsFunc(members, func(member string) bool { return pkg.Scope().Lookup(member) == nil }) {
			return pkg
		}
		first = cmp.Or(first, pkg)
	}
	return first
}

// Explain adds the remedy to the compiler's message for a package that was not imported.
func Explain(packages Packages, message string) string {
	if name, ok := strings.CutPrefix(message, "undefined: "); ok {
		if paths := slices.DeleteFunc(PathsNamed(packages, name), IsStandard); len(paths) > 0 {
			return message + ` (the package needs import "` + strings.Join(paths, `" or "`) + `")`
		}
	}
	return message
}
