package interpreted

// These rewrites reduce loops, switches and selects to the forms that yaegi runs correctly.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

func (t *translation) forLoop(loop *ast.ForStmt, run int) string {
	prologue := tick(run)
	// yaegi shares one variable among all turns. A copy would hide a change from the next turn.
	if init, ok := loop.Init.(*ast.AssignStmt); ok && mayKeepVariables(loop.Body) {
		for _, variable := range init.Lhs {
			if !changes(loop.Body, variable) {
				prologue += t.copyOf(variable)
			}
		}
	}
	return t.withBody(loop, loop.Body, t.turn(prologue, loop.Body, run), run)
}

func (t *translation) rangeLoop(loop *ast.RangeStmt, run int) string {
	if over, ok := t.Info.TypeOf(loop.X).Underlying().(*types.Basic); ok && over.Info()&types.IsInteger != 0 {
		return t.countingLoop(loop, run)
	}
	prologue := tick(run)
	for _, variable := range []ast.Expr{loop.Key, loop.Value} {
		// yaegi counts in the key itself, so a change to it would skip turns.
		if variable != nil && (mayKeepVariables(loop.Body) || changes(loop.Body, variable)) {
			prologue += t.copyOf(variable)
		}
	}
	return t.withBody(loop, loop.Body, t.turn(prologue, loop.Body, run), run)
}

// countingLoop stands for a range over an integer, which yaegi lacks.
func (t *translation) countingLoop(loop *ast.RangeStmt, run int) string {
	turn, turns, prologue := t.session.uniqueName("turn"), t.session.uniqueName("turns"), tick(run)
	if key, ok := loop.Key.(*ast.Ident); ok && key.Name != "_" {
		prologue += "; " + key.Name + " := " + turn
	}
	return fmt.Sprintf("for %[1]s, %[2]s := %[3]s(0), %[3]s(%[4]s); %[1]s < %[2]s; %[1]s++ %[5]s",
		turn, turns, t.typeText(t.Info.TypeOf(loop.X)), t.text(loop.X, run), t.turn(prologue, loop.Body, run))
}

// turn returns the body of a loop after a prologue. In a select, where yaegi
// takes continue for break, it becomes a goto.
func (t *translation) turn(prologue string, body *ast.BlockStmt, run int) string {
	epilogue, label := "", t.session.uniqueName("next")
	ast.PreorderStack(body, nil, func(node ast.Node, stack []ast.Node) bool {
		switch node := node.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return false
		case *ast.BranchStmt:
			if node.Tok == token.CONTINUE && node.Label == nil && slices.ContainsFunc(stack, isSelect) {
				t.jumps[node], epilogue = "goto "+label, "; "+label+": "+tick(run)
			}
		}
		return true
	})
	return "{" + prologue + "; " + t.text(body, run) + epilogue + "}"
}

func isSelect(node ast.Node) bool {
	_, ok := node.(*ast.SelectStmt)
	return ok
}

// copyOf returns a statement that gives one turn of a loop a variable of its own.
func (t *translation) copyOf(variable ast.Expr) string {
	if id, ok := variable.(*ast.Ident); ok && id.Name != "_" && t.Info.Defs[id] != nil {
		return ";" + id.Name + " := " + id.Name
	}
	return ""
}

// mayKeepVariables reports whether a body has a closure or takes an address.
func mayKeepVariables(body *ast.BlockStmt) bool {
	for node := range ast.Preorder(body) {
		if _, ok := node.(*ast.FuncLit); ok {
			return true
		}
		if unary, ok := node.(*ast.UnaryExpr); ok && unary.Op == token.AND {
			return true
		}
	}
	return false
}

func changes(body *ast.BlockStmt, variable ast.Expr) bool {
	for node := range ast.Preorder(body) {
		for _, target := range cell.Targets(node) {
			if types.ExprString(target) == types.ExprString(variable) {
				return true
			}
		}
	}
	return false
}

// switchByNumber finds a switch's clause with if statements, and then switches
// on its number. yaegi evaluates only the first expression of a case, skips the
// tag after an init statement, and swaps a default clause with the last one.
func (t *translation) switchByNumber(stmt *ast.SwitchStmt, label *ast.Ident, run int) string {
	var before, clauses strings.Builder
	exit := t.session.uniqueName("exit")
	t.redirectBreaks(stmt.Body, label, "goto "+exit)
	if stmt.Init != nil {
		before.WriteString(t.text(stmt.Init, run) + "\n")
	}
	tag, chosen := t.session.uniqueName("tag"), t.session.uniqueName("clause")
	if stmt.Tag != nil {
		fmt.Fprintf(&before, "%s := %s\n", tag, t.assigned(stmt.Tag, run))
	}
	otherwise, tests := len(stmt.Body.List), ""
	for number, clause := range stmt.Body.List {
		clause := clause.(*ast.CaseClause)
		if clause.List == nil {
			otherwise = number
		}
		for _, expr := range clause.List {
			tests += fmt.Sprintf("if %s { %s = %d } else ", t.caseTest(stmt.Tag, tag, expr, run), chosen, number)
		}
		fmt.Fprintf(&clauses, "case %d: %s\n", number, tick(run)) // an empty clause would end the search
		for _, inner := range clause.Body {
			clauses.WriteString(t.statement(inner, run) + "\n")
		}
	}
	return fmt.Sprintf("{\n%s%s := %d\n%s\nswitch %[2]s {\n%[5]s}\n%[6]s: %[7]s\n}",
		&before, chosen, otherwise, strings.TrimSuffix(tests, " else "), &clauses, exit, tick(run))
}

func (t *translation) caseTest(tag ast.Expr, variable string, expr ast.Expr, run int) string {
	switch value := "(" + t.text(expr, run) + ")"; {
	case tag == nil:
		return value
	case t.Info.Types[expr].IsNil():
		return variable + " == nil"
	default:
		return variable + " == " + value
	}
}

// selectWithExit turns a break into a goto, as yaegi would leave the loop around the select.
func (t *translation) selectWithExit(stmt *ast.SelectStmt, label *ast.Ident, run int) string {
	exit := t.session.uniqueName("exit")
	t.redirectBreaks(stmt.Body, label, "goto "+exit)
	return "{" + t.unchanged(stmt, run) + "; " + exit + ": " + tick(run) + "}"
}

// redirectBreaks has each break out of the statement with this body and label written as jump.
func (t *translation) redirectBreaks(body *ast.BlockStmt, label *ast.Ident, jump string) {
	ast.PreorderStack(body, nil, func(node ast.Node, stack []ast.Node) bool {
		if stmt, ok := node.(*ast.BranchStmt); ok && stmt.Tok == token.BREAK {
			if stmt.Label == nil && !slices.ContainsFunc(stack, takesBreak) || stmt.Label != nil && t.Info.Uses[stmt.Label] == t.Info.Defs[label] {
				t.jumps[stmt] = jump
			}
		}
		return true
	})
}

func takesBreak(node ast.Node) bool {
	switch node.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return true
	}
	return false
}

// labeled tells the statements that become blocks of their label, which is then only for goto.
func (t *translation) labeled(stmt *ast.LabeledStmt, run int) string {
	switch inner := stmt.Stmt.(type) {
	case *ast.SwitchStmt:
		return stmt.Label.Name + ":\n" + t.switchByNumber(inner, stmt.Label, run)
	case *ast.SelectStmt:
		return stmt.Label.Name + ":\n" + t.selectWithExit(inner, stmt.Label, run)
	}
	return t.unchanged(stmt, run)
}

func (t *translation) branch(stmt *ast.BranchStmt, run int) string {
	if stmt.Tok == token.GOTO {
		return tick(run) + "; goto " + stmt.Label.Name
	}
	return cmp.Or(t.jumps[stmt], t.unchanged(stmt, run))
}
