package interpreted

import (
	"go/types"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/interpreted/symbols"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// Scope returns the names that there would be after code had run, as far as it is right.
func (s *Session) Scope(code string) (*types.Package, cell.Packages) {
	steps, _ := s.plan(code)
	after := s.clone()
	for _, step := range steps {
		after.declare(step)
	}
	return after.pkg(nil), s.library
}

// Doc returns the declaration and doc comment of what is compiled in.
func (*Session) Doc(object types.Object) string {
	switch object := object.(type) {
	case *types.PkgName:
		return symbols.Doc(object.Imported().Path())
	case *types.Var:
		if object.IsField() {
			return ""
		}
	case *types.Func:
		if receiver := object.Signature().Recv(); receiver != nil {
			return symbols.Doc(cell.Pointee(receiver.Type()).String() + "." + object.Name())
		}
	}
	if object.Pkg() == nil {
		return ""
	}
	return symbols.Doc(object.Pkg().Path() + "." + object.Name())
}

// Columns returns the names in the frame that a variable holds.
func (s *Session) Columns(variable string) []string {
	value, err := s.yaegi.Eval(s.names[s.objects[variable]])
	if err != nil {
		return nil
	}
	return render.Columns(value)
}
