package assist

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// Inspect describes the name at the cursor, or else the function or literal
// whose brackets the cursor is in. It returns "" if it knows neither.
func Inspect(n Notebook, code string, cursor int) string {
	_, open := openBrackets(code[:cursor])
	end := len(code) - len(strings.TrimLeftFunc(code[cursor:], isWordRune))
	for _, end := range append([]int{end}, open...) {
		if object := objectAt(n, code[:end]); object != nil {
			return describe(n, object)
		}
	}
	return ""
}

// objectAt returns what the last word of code names, or nil.
func objectAt(n Notebook, code string) types.Object {
	start := wordStart(code)
	name := code[start:]
	if name == "" || openString(code) >= 0 {
		return nil
	}
	w := lastWord(n, code)
	for _, object := range slices.Concat(w.literalFields(), w.candidates(strings.HasSuffix(code[:start], "."))) {
		if object.Name() == name {
			return object
		}
	}
	if _, packages := n.Scope(""); !strings.HasSuffix(code[:start], ".") {
		for _, path := range cell.PathsNamed(packages, name) {
			if !cell.IsStandard(path) {
				continue
			}
			if standard, err := packages.Import(path); err == nil {
				return types.NewPkgName(0, w.pkg, name, standard)
			}
		}
	}
	return nil
}

func describe(n Notebook, object types.Object) string {
	doc := n.Doc(object)
	_, isPackage := object.(*types.PkgName)
	if doc != "" && (isPackage || !cell.IsFrom(object, "main")) {
		return doc
	}
	parts := []string{earlier.ReplaceAllString(types.ObjectString(object, shortName), ""), doc}
	if named, ok := cell.Pointee(object.Type()).(*types.Named); ok && named.Obj() != object {
		parts = append(parts, n.Doc(named.Obj()))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n")
}

// earlier matches what sets apart a type whose name has been declared again.
var earlier = regexp.MustCompile(placeholder + `\d*`)

// IsTyped reports whether a name is as a cell wrote it, and not one that the kernel made.
func IsTyped(name string) bool { return !strings.Contains(name, placeholder) }

// TypeString spells a type as a cell would.
func TypeString(t types.Type) string {
	return earlier.ReplaceAllString(types.TypeString(t, shortName), "")
}

func shortName(pkg *types.Package) string {
	if pkg.Path() == "main" {
		return ""
	}
	return pkg.Name()
}
