package interpreted

// yaegi makes a cell's types by reflection, which cannot give a type a name, a
// method or a lower-case field. This file finds where compiled code would notice.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

var (
	namesFields = regexp.MustCompile(`%[-+ #0-9.]*[+#][-+ #0-9.]*(\[\d+\])?v`)
	namesTypes  = regexp.MustCompile(`%[-+ #0-9.]*(\[\d+\])?T|%#v`)
	// printing and encoding are the methods that package fmt and the encoders look for.
	printing = []string{"String", "Error", "Format", "GoString"}
	encoding = regexp.MustCompile(`^(Marshal|Unmarshal|Gob|LogValue)`)
)

// A compiledCall is what decides how much of its arguments a function needs to see.
type compiledCall struct{ path, name, format string }

func compiledCallOf(step *cell.Step, call *ast.CallExpr) compiledCall {
	callee := step.Callee(call)
	if callee == nil || callee.Pkg() == nil {
		return compiledCall{}
	}
	return compiledCall{callee.Pkg().Path(), callee.Name(), formatOf(step, call)}
}

// misses returns what of an argument's type the function would fail to see, or "".
func (c compiledCall) misses(t types.Type) string {
	switch path := c.path; {
	case path == "errors" && c.name != "Join" && contains(t, hasMethod(func(name string) bool { return name == "Error" })):
		return "errors." + c.name + " on a cell's own error type"
	case path == "fmt" || path == "log":
		return hiddenFromPrinting(t, c.format)
	case strings.HasPrefix(path, "encoding/") || strings.HasSuffix(path, "/template") || path == "log/slog":
		if contains(t, hasMethod(encoding.MatchString)) || strings.HasSuffix(path, "/template") && contains(t, hasMethod(token.IsExported)) {
			return "passing a cell's own method to " + path
		} else if contains(t, hasLowerCaseField) {
			return "passing a struct with a lower-case field to " + path
		}
	case path == "reflect" && c.name != "DeepEqual" && (contains(t, isOwn) || contains(t, hasLowerCaseField)):
		return "reflection on a cell's own type"
	}
	return ""
}

func hiddenFromPrinting(t types.Type, format string) string {
	prints := hasMethod(func(name string) bool { return slices.Contains(printing, name) })
	switch {
	case namesTypes.MatchString(format) && contains(t, isOwn):
		return "printing the name of a cell's own type"
	case prints(cell.Pointee(t)):
		return ""
	case !types.IsInterface(t) && contains(t, func(part types.Type) bool { return isOwn(part) && types.IsInterface(part) }):
		return "printing a value that has a cell's own interface inside it"
	case contains(t, prints):
		return "printing a value that has a cell's own String or Error method inside it"
	case namesFields.MatchString(format) && contains(t, hasLowerCaseField):
		return "printing the names of lower-case fields"
	}
	return ""
}

func formatOf(step *cell.Step, call *ast.CallExpr) string {
	for _, argument := range call.Args {
		if value := step.Info.Types[argument].Value; value != nil && value.Kind() == constant.String && strings.HasSuffix(step.Callee(call).Name(), "f") {
			return constant.StringVal(value)
		}
	}
	return ""
}

// losesIdentity reports whether yaegi takes a cell's type for its underlying one once it is in an interface.
func losesIdentity(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && isOwn(named) && named.NumMethods() == 0 && !types.IsInterface(named)
}

func isOwn(t types.Type) bool {
	named, ok := t.(*types.Named)
	return ok && cell.IsFrom(named.Obj(), "main")
}

func hasMethod(matches func(name string) bool) func(types.Type) bool {
	return func(t types.Type) bool {
		named, ok := types.Unalias(t).(*types.Named)
		return ok && isOwn(named) && slices.ContainsFunc(slices.Collect(named.Methods()), func(m *types.Func) bool { return matches(m.Name()) })
	}
}

func hasLowerCaseField(t types.Type) bool {
	fields, ok := t.(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return !f.Exported() && cell.IsFrom(f, "main") })
}

// contains reports whether a value of type root can have a part whose type matches.
func contains(root types.Type, matches func(types.Type) bool) bool {
	for queue, seen := []types.Type{root}, map[types.Type]bool{}; len(queue) > 0; queue = queue[1:] {
		t := types.Unalias(queue[0])
		if t == nil || seen[t] {
			continue
		}
		if seen[t] = true; matches(t) {
			return true
		}
		switch t := t.(type) {
		case *types.Named:
			queue = append(queue, t.Underlying())
		case *types.Map:
			queue = append(queue, t.Key(), t.Elem())
		case interface{ Elem() types.Type }:
			queue = append(queue, t.Elem())
		case *types.Struct:
			for field := range t.Fields() {
				queue = append(queue, field.Type())
			}
		}
	}
	return false
}
