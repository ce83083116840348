package interpreted

// No error is lost in a cell: one that is assigned and never read is printed,
// and one that is dropped outside a function stops the cell.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// statement returns a statement of a block or a clause, with its error seen to.
func (t *translation) statement(stmt ast.Stmt, run int) string {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		if run != anyRun && returnsOwnError(t.Info, stmt.X) {
			return "{" + t.discard(stmt) + "}"
		}
	case *ast.AssignStmt:
		if id := t.assignedError(stmt); id != nil && t.isNeverRead(id, run) {
			return t.text(stmt, run) + "; " + t.warning(id, run)
		}
	}
	return t.text(stmt, run)
}

// assignedError returns the variable that is given the error of a call, or nil.
func (t *translation) assignedError(stmt *ast.AssignStmt) *ast.Ident {
	id, ok := stmt.Lhs[len(stmt.Lhs)-1].(*ast.Ident)
	if ok && id.Name != "_" && len(stmt.Rhs) == 1 && isError(t.Info.TypeOf(id)) && returnsOwnError(t.Info, stmt.Rhs[0]) {
		return id
	}
	return nil
}

func (t *translation) warning(id *ast.Ident, run int) string {
	return fmt.Sprintf("if %[1]s != nil { %[2]s.Warn(%[3]q, %[1]s.Error()) }", t.text(id, run), hooks, id.Name)
}

// isNeverRead reports whether nothing will look at a variable that is assigned inside a block.
func (t *translation) isNeverRead(id *ast.Ident, run int) bool {
	variable := t.Info.ObjectOf(id).(*types.Var)
	if variable.Kind() == types.ResultVar || reads(t.Step, func(use *ast.Ident) bool { return t.Info.Uses[use] == variable }) {
		return false
	}
	isGlobal := t.globalName(variable, "") != ""
	return !isGlobal || run != anyRun && !isReadNext(id.Name, t.later)
}

// isReadNext reports whether the steps read a variable before they assign to it.
func isReadNext(name string, steps []*cell.Step) bool {
	for _, step := range steps {
		if step.Nodes == nil {
			continue
		}
		if reads(step, func(use *ast.Ident) bool { return use.Name == name }) {
			return true
		}
		if slices.ContainsFunc(targetsOf(step.Nodes[0]), func(e ast.Expr) bool { return types.ExprString(e) == name }) {
			return false
		}
	}
	return false
}

// reads reports whether a step has a matching use of a name, other than to assign to it.
func reads(step *cell.Step, matches func(use *ast.Ident) bool) bool {
	assigned := map[ast.Expr]bool{}
	for _, root := range step.Nodes {
		for node := range ast.Preorder(root) {
			for _, target := range targetsOf(node) {
				assigned[target] = true
			}
			if id, ok := node.(*ast.Ident); ok && step.Info.Uses[id] != nil && !assigned[id] && matches(id) {
				return true
			}
		}
	}
	return false
}

func isError(t types.Type) bool {
	return t != nil && types.Identical(t, types.Universe.Lookup("error").Type())
}

// returnsOwnError reports whether expr is a call whose last result tells of its
// failure, unlike that of errors.New or fmt.Errorf.
func returnsOwnError(info *types.Info, expr ast.Expr) bool {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok || info.Types[call.Fun].IsType() {
		return false
	}
	if f := callee(info, call); isFrom(f, "errors") || isFrom(f, "fmt") && f.Name() == "Errorf" {
		return false
	}
	results := resultsOf(info, call)
	return len(results) > 0 && isError(results[len(results)-1])
}

// evaluate returns statements that put an expression's values into variables
// and fail the cell on its error, and the variables other than that error's.
func (t *translation) evaluate(expr ast.Expr) (statements string, values []string) {
	for i := range resultsOf(t.Info, expr) {
		values = append(values, fmt.Sprint("value", marker, i))
	}
	if len(values) == 0 {
		return t.text(expr, t.run), nil
	}
	statements = strings.Join(values, ", ") + " := " + t.text(expr, t.run) + "\n"
	if returnsOwnError(t.Info, expr) {
		statements += fmt.Sprintf("if %[1]s != nil { %[2]s.Fail(%[1]s.Error()) }\n", values[len(values)-1], hooks)
		values = values[:len(values)-1]
	}
	return statements, values
}

func (t *translation) discard(stmt *ast.ExprStmt) string {
	if t.Info.Types[stmt.X].IsNil() {
		return ""
	}
	statements, _ := t.evaluate(stmt.X)
	return statements
}
