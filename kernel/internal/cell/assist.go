package cell

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var openImport = regexp.MustCompile(`(?:^|\n)\s*import\s*(?:\([^)]*\n\s*|\(\s*)?(?:\w+\s+)?"([^"\n]*)$`)

// Complete lists what can replace code[start:cursor]: import paths, the members
// of whatever precedes a dot, or names in scope.
func (s *Scope) Complete(code string, cursor int) (matches []string, start int) {
	before := code[:cursor]
	if found := openImport.FindStringSubmatch(before); found != nil {
		return slices.DeleteFunc(s.library.paths(), func(path string) bool {
			return !strings.Contains(path, found[1])
		}), cursor - len(found[1])
	}
	start = len(strings.TrimRightFunc(before, isWordRune))
	for _, object := range s.withLinesOf(before).candidates(before[:start]) {
		if strings.HasPrefix(object.Name(), before[start:]) {
			matches = append(matches, object.Name())
		}
	}
	slices.Sort(matches)
	return slices.Compact(matches), start
}

// Inspect describes the name at the cursor, or else the function whose
// arguments the cursor is in. It returns "" if it knows neither.
func (s *Scope) Inspect(code string, cursor int) string {
	end := len(code) - len(strings.TrimLeftFunc(code[cursor:], isWordRune))
	s = s.withLinesOf(code[:end])
	for _, before := range []string{code[:end], code[:max(openBracket(code[:cursor]), 0)]} {
		start := len(strings.TrimRightFunc(before, isWordRune))
		for _, object := range s.candidates(before[:start]) {
			if object.Name() == before[start:] {
				return s.library.describe(object)
			}
		}
	}
	return ""
}

// withLinesOf returns the scope as it would be after the finished lines of code had run.
func (s *Scope) withLinesOf(code string) *Scope {
	finished := 0
	for _, l := range topLevel(code) {
		if l.token == token.SEMICOLON && l.offset < len(code) {
			finished = l.offset
		}
	}
	steps, _ := s.Plan(code[:finished]) // the steps before a mistake are still of use
	s = s.clone()
	for _, step := range steps {
		s.Commit(step)
	}
	return s
}

// candidates returns the objects whose names can follow the text before.
func (s *Scope) candidates(before string) []types.Object {
	pkg := s.pkg(nil)
	before, afterDot := strings.CutSuffix(before, ".")
	if !afterDot {
		return append(objectsIn(pkg.Scope()), objectsIn(types.Universe)...)
	}
	operand := lastOperand(before)
	if imported, ok := s.objects[operand].(*types.PkgName); ok {
		return objectsIn(imported.Imported().Scope())
	}
	value, err := types.Eval(token.NewFileSet(), pkg, token.NoPos, operand)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(members(value.Type), func(o types.Object) bool {
		return !o.Exported() && o.Pkg().Path() != pkg.Path()
	})
}

func objectsIn(scope *types.Scope) (objects []types.Object) {
	for _, name := range scope.Names() {
		objects = append(objects, scope.Lookup(name))
	}
	return objects
}

func members(t types.Type) (objects []types.Object) {
	t = pointee(t)
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		objects = append(objects, method.Obj())
	}
	for queue, seen := []types.Type{t}, map[types.Type]bool{}; len(queue) > 0; queue = queue[1:] {
		if fields, ok := pointee(queue[0]).Underlying().(*types.Struct); ok && !seen[fields] {
			seen[fields] = true
			for field := range fields.Fields() {
				objects = append(objects, field)
				if field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	return objects
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// lastOperand returns the chain of names, calls and indexes that ends text.
func lastOperand(text string) string {
	rest := text
	for {
		rest = strings.TrimRightFunc(rest, func(r rune) bool { return r == '.' || isWordRune(r) })
		if rest == "" || !strings.Contains(")]}", rest[len(rest)-1:]) {
			return text[len(rest):]
		}
		rest = rest[:max(openBracket(rest[:len(rest)-1]), 0)]
	}
}

// openBracket returns the index of the last bracket that text leaves open, or -1.
func openBracket(text string) int {
	depth := 0
	for i := len(text) - 1; i >= 0; i-- {
		switch text[i] {
		case ')', ']', '}':
			depth++
		case '(', '[', '{':
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}

func (l *Library) describe(object types.Object) string {
	if doc := l.docs(docKey(object)); doc != "" {
		return doc
	}
	text := types.ObjectString(object, func(pkg *types.Package) string {
		if pkg.Path() == "main" {
			return ""
		}
		return pkg.Name()
	})
	if named, ok := pointee(object.Type()).(*types.Named); ok {
		text = strings.TrimSpace(text + "\n\n" + l.docs(docKey(named.Obj())))
	}
	return text
}

func docKey(object types.Object) string {
	switch object := object.(type) {
	case *types.PkgName:
		return object.Imported().Path()
	case *types.Var:
		if object.IsField() {
			return ""
		}
	case *types.Func:
		if receiver := object.Signature().Recv(); receiver != nil {
			return pointee(receiver.Type()).String() + "." + object.Name()
		}
	}
	if object.Pkg() == nil {
		return ""
	}
	return object.Pkg().Path() + "." + object.Name()
}
