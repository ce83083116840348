package interpreted

import (
	"fmt"
	"go/ast"
	"strings"
)

// statement returns a statement of a block or a clause, with its error seen to.
func (t *translation) statement(stmt ast.Stmt, run int) string {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		if run != anyRun && t.CanFail(stmt.X) {
			return "{" + t.discard(stmt) + "}"
		}
	case *ast.AssignStmt:
		if id := t.UnreadError(stmt, run != anyRun, t.later); id != nil {
			return t.text(stmt, run) + "; " + t.warning(id, run)
		}
	}
	return t.text(stmt, run)
}

func (t *translation) warning(id *ast.Ident, run int) string {
	return fmt.Sprintf("if %[1]s != nil { %[2]s.Warn(%[3]q, %[1]s.Error()) }", t.text(id, run), hooks, id.Name)
}

// evaluate returns statements that put an expression's values into variables
// and fail the cell on its error, and the variables other than that error's.
func (t *translation) evaluate(expr ast.Expr) (statements string, values []string) {
	for i := range t.Results(expr) {
		values = append(values, fmt.Sprint("value", marker, i))
	}
	if len(values) == 0 {
		return t.text(expr, t.run), nil
	}
	statements = strings.Join(values, ", ") + " := " + t.text(expr, t.run) + "\n"
	if t.CanFail(expr) {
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
