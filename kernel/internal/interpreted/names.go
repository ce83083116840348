package interpreted

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"strings"

	"github.com/traefik/yaegi/interp"
)

func (t *translation) nameOf(id *ast.Ident) string {
	object := t.Info.Uses[id]
	if object == nil {
		object = t.Info.Defs[id]
	}
	switch o := object.(type) {
	case *types.PkgName:
		return t.session.packageName(o.Imported())
	case *types.Var:
		if o.Embedded() {
			return t.embeddedName(o)
		}
	}
	return t.globalName(object, id.Name)
}

// embeddedName is the name of an embedded field, which is that of its type.
func (t *translation) embeddedName(field *types.Var) string {
	embedded := field.Type()
	if pointer, ok := embedded.(*types.Pointer); ok {
		embedded = pointer.Elem()
	}
	if named, ok := embedded.(*types.Named); ok {
		return t.globalName(named.Obj(), field.Name())
	}
	return field.Name()
}

func (t *translation) globalName(object types.Object, otherwise string) string {
	if name := t.names[object]; name != "" {
		return name
	}
	if name := t.session.names[object]; name != "" {
		return name
	}
	return otherwise
}

// typeText spells a type for yaegi.
func (t *translation) typeText(of types.Type) string {
	switch of := types.Unalias(of).(type) {
	case *types.Named:
		return t.namedText(of)
	case *types.Pointer:
		return "*" + t.typeText(of.Elem())
	case *types.Slice:
		return "[]" + t.typeText(of.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", of.Len(), t.typeText(of.Elem()))
	case *types.Map:
		return "map[" + t.typeText(of.Key()) + "]" + t.typeText(of.Elem())
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[of.Dir()] + t.typeText(of.Elem())
	case *types.Signature:
		return "func" + t.signatureText(of)
	case *types.Struct:
		text := "struct{"
		for i := range of.NumFields() {
			if !of.Field(i).Embedded() {
				text += of.Field(i).Name() + " "
			}
			text += t.typeText(of.Field(i).Type())
			if of.Tag(i) != "" {
				text += fmt.Sprintf(" %q", of.Tag(i))
			}
			text += ";"
		}
		return text + "}"
	case *types.Interface:
		text := "interface{"
		for method := range of.Methods() {
			text += method.Name() + t.signatureText(method.Signature()) + ";"
		}
		return text + "}"
	default:
		return types.Default(of).String()
	}
}

func (t *translation) signatureText(signature *types.Signature) string {
	list := func(tuple *types.Tuple) (texts []string) {
		for v := range tuple.Variables() {
			texts = append(texts, t.typeText(v.Type()))
		}
		return texts
	}
	params := list(signature.Params())
	if last := len(params) - 1; signature.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	return "(" + strings.Join(params, ", ") + ") (" + strings.Join(list(signature.Results()), ", ") + ")"
}

func (t *translation) namedText(named *types.Named) string {
	if native := t.session.library.Native(named); native != nil {
		return t.session.nativeName(native)
	}
	var arguments []string
	for argument := range named.TypeArgs().Types() {
		arguments = append(arguments, t.typeText(argument))
	}
	name := t.globalName(named.Obj(), named.Obj().Name())
	if arguments != nil {
		name += "[" + strings.Join(arguments, ", ") + "]"
	}
	return name
}

// nativeName makes a compiled type known to yaegi. The cell may not have
// imported its package, and the type may be one that no package exports.
func (s *Session) nativeName(native reflect.Type) string {
	name, ok := s.natives[native]
	if !ok {
		name = s.uniqueName("Type")
		s.natives[native] = name
		// Use fails only on a malformed key.
		_ = s.yaegi.Use(interp.Exports{hooksPath + "/" + hooks: {name: reflect.Zero(reflect.PointerTo(native))}})
	}
	return hooks + "." + name
}
