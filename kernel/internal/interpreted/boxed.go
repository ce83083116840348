package interpreted

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// boxes follows a cell's types into values of type any. What one holds is not
// known until it runs, so this is worth a warning, but not a refusal.
type boxes struct {
	held    []types.Type // that may be in one
	readers []boxReader
	warned  []string
}

// A boxReader is a call of a compiled function on an any, or on a value with one inside.
type boxReader struct {
	compiledCall
	isNested bool
}

// note returns what may go wrong once step runs, if that has not been said.
func (b *boxes) note(step *cell.Step) (features []string) {
	var own []types.Type
	hasBox := false
	for _, root := range step.Nodes {
		for node := range ast.Preorder(root) {
			expr, ok := node.(ast.Expr)
			if !ok {
				continue
			}
			t := step.Info.TypeOf(expr)
			if hasBox = hasBox || contains(t, isAny); step.Info.Types[expr].IsValue() && (contains(t, isOwn) || contains(t, hasLowerCaseField)) {
				own = append(own, t)
			}
			if call, ok := expr.(*ast.CallExpr); ok {
				hasBox = b.noteCall(step, call) || hasBox
			}
		}
	}
	for _, t := range own {
		if hasBox && !slices.ContainsFunc(b.held, func(known types.Type) bool { return types.Identical(known, t) }) {
			b.held = append(b.held, t)
		}
	}
	for _, reader := range b.readers {
		for _, t := range b.held {
			if reader.isNested {
				t = types.NewSlice(t)
			}
			if feature := reader.misses(t); feature != "" && !slices.Contains(b.warned, feature) {
				b.warned, features = append(b.warned, feature), append(features, feature)
			}
		}
	}
	return features
}

// noteCall records a reader, and reports whether call is of a cell's function that takes an any.
func (b *boxes) noteCall(step *cell.Step, call *ast.CallExpr) (boxes bool) {
	if signature, ok := step.Info.TypeOf(call.Fun).(*types.Signature); ok && cell.IsFrom(step.Callee(call), "main") {
		return slices.ContainsFunc(slices.Collect(signature.Params().Variables()), func(v *types.Var) bool { return contains(v.Type(), isAny) })
	}
	for i, argument := range call.Args {
		t := step.Info.TypeOf(argument)
		isSpread := call.Ellipsis.IsValid() && i == len(call.Args)-1
		if reader := (boxReader{compiledCallOf(step, call), !isAny(t) && !isSpread}); contains(t, isAny) && !slices.Contains(b.readers, reader) {
			b.readers = append(b.readers, reader)
		}
	}
	return false
}

func isAny(t types.Type) bool {
	methods, ok := types.Unalias(t).(*types.Interface)
	return ok && methods.Empty()
}
