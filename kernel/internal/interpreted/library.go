package interpreted

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// A library describes compiled-in packages to go/types. It works from their
// reflected values, so the kernel needs no Go sources or toolchain to run.
type library struct {
	symbols  map[string]map[string]reflect.Value // by import path
	names    map[string]string                   // package names, by import path
	packages map[string]*types.Package
	types    map[reflect.Type]types.Type
	natives  map[*types.Named]reflect.Type
}

// newLibrary takes symbol tables keyed by "import/path/name".
func newLibrary(tables map[string]map[string]reflect.Value) *library {
	l := &library{
		symbols: map[string]map[string]reflect.Value{}, names: map[string]string{},
		packages: map[string]*types.Package{}, natives: map[*types.Named]reflect.Type{},
		types: map[reflect.Type]types.Type{
			reflect.TypeFor[error](): types.Universe.Lookup("error").Type(),
			reflect.TypeFor[any]():   types.Universe.Lookup("any").Type(),
		},
	}
	for key, table := range tables {
		if dir := path.Dir(key); dir != "." && len(table) > 0 {
			l.symbols[dir], l.names[dir] = table, path.Base(key)
		}
	}
	return l
}

// Import returns the package at an import path.
func (l *library) Import(path string) (*types.Package, error) {
	table, ok := l.symbols[path]
	if !ok {
		return nil, l.missing(path)
	}
	pkg := l.pkg(path)
	if !pkg.Complete() {
		for name, value := range table {
			if token.IsExported(name) {
				pkg.Scope().Insert(l.object(pkg, name, value))
			}
		}
		pkg.MarkComplete()
	}
	return pkg, nil
}

// Native returns the compiled type that named stands for, or nil.
func (l *library) Native(named *types.Named) reflect.Type { return l.natives[named] }

var generic = []string{"slices", "maps", "cmp", "iter"}

func (l *library) missing(importPath string) error {
	hint := "it has fusepath, the standard library and parts of gonum"
	switch similar := cell.PathsNamed(l, path.Base(importPath)); {
	case slices.Contains(generic, importPath):
		hint = "it cannot load generic packages; use sort and gonum.org/v1/gonum/floats"
	case strings.Contains(importPath, "/gota/"):
		hint = "use github.com/fusepath/fusepath/fusedlasso/frame"
	case len(similar) > 0:
		hint = fmt.Sprintf("did you mean %q?", similar[0])
	}
	return fmt.Errorf("package %q needs compiled cells, as it is not built into the interpreter: %s", importPath, hint)
}

// explain adds the reason why a standard package is undefined.
func (l *library) explain(message string) string {
	if name, ok := strings.CutPrefix(message, "undefined: "); ok && slices.Contains(generic, name) {
		return l.missing(name).Error()
	}
	return cell.Explain(l, message)
}

// Paths lists the packages that are compiled in.
func (l *library) Paths() []string { return slices.Sorted(maps.Keys(l.symbols)) }

func (l *library) pkg(importPath string) *types.Package {
	if l.packages[importPath] == nil {
		name, ok := l.names[importPath]
		if !ok {
			name = path.Base(importPath)
		}
		l.packages[importPath] = types.NewPackage(importPath, name)
	}
	return l.packages[importPath]
}

// object reads an entry of a symbol table, in which a variable is addressable,
// a type is a nil pointer to it and an untyped constant is a constant.Value.
func (l *library) object(pkg *types.Package, name string, v reflect.Value) types.Object {
	if v.CanAddr() {
		return types.NewVar(token.NoPos, pkg, name, l.typeOf(v.Type()))
	}
	if value, ok := v.Interface().(constant.Value); ok {
		return types.NewConst(token.NoPos, pkg, name, types.Typ[untypedKinds[value.Kind()]], value)
	}
	switch v.Kind() {
	case reflect.Func:
		return types.NewFunc(token.NoPos, pkg, name, l.signature(nil, v.Type(), 0))
	case reflect.Pointer:
		return types.NewTypeName(token.NoPos, pkg, name, l.typeOf(v.Type().Elem()))
	}
	return types.NewConst(token.NoPos, pkg, name, l.typeOf(v.Type()), constantOf(v))
}

var untypedKinds = map[constant.Kind]types.BasicKind{
	constant.Bool: types.UntypedBool, constant.String: types.UntypedString, constant.Int: types.UntypedInt,
	constant.Float: types.UntypedFloat, constant.Complex: types.UntypedComplex,
}

func constantOf(v reflect.Value) constant.Value {
	switch {
	case v.CanInt():
		return constant.MakeInt64(v.Int())
	case v.CanUint():
		return constant.MakeUint64(v.Uint())
	case v.CanFloat():
		return constant.MakeFloat64(v.Float())
	case v.Kind() == reflect.Bool:
		return constant.MakeBool(v.Bool())
	}
	return constant.MakeString(v.String())
}

func (l *library) typeOf(t reflect.Type) types.Type {
	if known, ok := l.types[t]; ok {
		return known
	}
	if t.PkgPath() == "" {
		return l.underlying(t)
	}
	pkg := l.pkg(t.PkgPath())
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, t.Name(), nil), nil, nil)
	l.types[t], l.natives[named] = named, t
	named.SetUnderlying(l.underlying(t))
	for method := range reflect.PointerTo(t).Methods() {
		var receiver types.Type = named
		if _, onValue := t.MethodByName(method.Name); !onValue {
			receiver = types.NewPointer(named)
		}
		signature := l.signature(types.NewParam(token.NoPos, pkg, "", receiver), method.Type, 1)
		named.AddMethod(types.NewFunc(token.NoPos, pkg, method.Name, signature))
	}
	return named
}

var chanDirs = map[reflect.ChanDir]types.ChanDir{
	reflect.BothDir: types.SendRecv, reflect.SendDir: types.SendOnly, reflect.RecvDir: types.RecvOnly,
}

func (l *library) underlying(t reflect.Type) types.Type {
	switch t.Kind() {
	case reflect.Array:
		return types.NewArray(l.typeOf(t.Elem()), int64(t.Len()))
	case reflect.Chan:
		return types.NewChan(chanDirs[t.ChanDir()], l.typeOf(t.Elem()))
	case reflect.Func:
		return l.signature(nil, t, 0)
	case reflect.Interface:
		var methods []*types.Func
		for m := range t.Methods() {
			if m.IsExported() { // reflection hides the unexported methods that would implement the others
				methods = append(methods, types.NewFunc(token.NoPos, l.pkg(t.PkgPath()), m.Name, l.signature(nil, m.Type, 0)))
			}
		}
		return types.NewInterfaceType(methods, nil)
	case reflect.Map:
		return types.NewMap(l.typeOf(t.Key()), l.typeOf(t.Elem()))
	case reflect.Pointer:
		return types.NewPointer(l.typeOf(t.Elem()))
	case reflect.Slice:
		return types.NewSlice(l.typeOf(t.Elem()))
	case reflect.Struct:
		var fields []*types.Var
		for f := range t.Fields() {
			fields = append(fields, types.NewField(token.NoPos, l.pkg(t.PkgPath()), f.Name, l.typeOf(f.Type), f.Anonymous))
		}
		return types.NewStruct(fields, nil)
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	}
	return types.Universe.Lookup(t.Kind().String()).Type()
}

// signature converts a function type, without its first skip parameters.
func (l *library) signature(receiver *types.Var, t reflect.Type, skip int) *types.Signature {
	tuple := func(list []reflect.Type) *types.Tuple {
		vars := make([]*types.Var, len(list))
		for i, t := range list {
			vars[i] = types.NewParam(token.NoPos, nil, "", l.typeOf(t))
		}
		return types.NewTuple(vars...)
	}
	in, out := slices.Collect(t.Ins())[skip:], slices.Collect(t.Outs())
	return types.NewSignatureType(receiver, nil, nil, tuple(in), tuple(out), t.IsVariadic())
}
