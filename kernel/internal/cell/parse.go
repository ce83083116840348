// Package cell reads notebook cells as Go. It splits a cell into steps, and
// checks one step at a time with go/types. Both ways to run a cell start here,
// so that they agree on what a cell means. It runs nothing.
package cell

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// The parser has no entry point for a mix of declarations and statements, so a
// cell is parsed twice, each time with the other kind blanked out. The headers
// have one length, which keeps offsets into the cell the same in both.
const (
	bodyHeader = "package main;func _(){/*line :1:1*/"
	fileHeader = "package main;         /*line :1:1*/"
)

// A Source is the text of a cell and the positions of its syntax.
type Source struct {
	Text  string
	files *token.FileSet
}

// Offset returns the index in Text of a position.
func (s *Source) Offset(pos token.Pos) int { return s.files.File(pos).Offset(pos) - len(bodyHeader) }

// Line returns the line of a position.
func (s *Source) Line(pos token.Pos) int { return s.files.Position(pos).Line }

// Errorf returns a compile error at a position.
func (s *Source) Errorf(pos token.Pos, format string, args ...any) *Error {
	at := s.files.Position(pos)
	return invalid(at.Line, at.Column, fmt.Sprintf(format, args...))
}

// Parse returns a cell's steps, unchecked, in the order in which they run.
func Parse(files *token.FileSet, code string) (steps []*Step, err error) {
	source := &Source{code, files}
	nodes, err := source.parse()
	if err != nil {
		return nil, err
	}
	if leavesMainUncalled(nodes) {
		source.Text += "\nmain()"
		if nodes, err = source.parse(); err != nil {
			return nil, err
		}
		nodes = source.asProgram(nodes)
	}
	for _, group := range source.order(nodes) {
		steps = append(steps, &Step{Source: source, Nodes: group})
	}
	return steps, nil
}

// Finished returns the length of the part of code that is whole statements with something after them.
func Finished(code string) (length int) {
	inHeader := false // of a for, if or switch, whose semicolons end nothing
	for _, l := range topLevel(code) {
		switch l.token {
		case token.FOR, token.IF, token.SWITCH, token.LBRACE:
			inHeader = l.token != token.LBRACE
		case token.SEMICOLON:
			if !inHeader && l.offset < len(code) {
				length = l.offset + 1
			}
		}
	}
	return length
}

// parse returns a cell's top-level nodes in source order. Variable declarations
// come as statements, all other declarations as ast.Decl.
func (s *Source) parse() ([]ast.Node, error) {
	for _, l := range topLevel(s.Text) {
		if l.token == token.RBRACE { // it would close the function that the statements are put in
			before := s.Text[:l.offset]
			return nil, invalid(strings.Count(before, "\n")+1, l.offset-strings.LastIndex(before, "\n"), "unexpected }")
		}
	}
	decls, body := separate(s.Text)
	declFile, err := s.parseFile(fileHeader + decls)
	if err != nil {
		return nil, err
	}
	bodyFile, err := s.parseFile(bodyHeader + body + "\n}")
	if err != nil {
		return nil, err
	}
	block := bodyFile.Decls[0].(*ast.FuncDecl).Body
	var nodes []ast.Node
	for _, decl := range declFile.Decls {
		nodes = append(nodes, decl)
	}
	for _, stmt := range block.List {
		if d, ok := stmt.(*ast.DeclStmt); ok && d.Decl.(*ast.GenDecl).Tok != token.VAR {
			nodes = append(nodes, d.Decl)
		} else if _, empty := stmt.(*ast.EmptyStmt); !empty {
			nodes = append(nodes, stmt)
		}
	}
	slices.SortFunc(nodes, func(a, b ast.Node) int { return s.Offset(a.Pos()) - s.Offset(b.Pos()) })
	return nodes, nil
}

func (s *Source) parseFile(text string) (*ast.File, error) {
	file, err := parser.ParseFile(s.files, "", text, parser.SkipObjectResolution)
	var list scanner.ErrorList
	if !errors.As(err, &list) {
		return file, err
	}
	first := list[0]
	if first.Pos.Offset-len(bodyHeader) >= len(s.Text) {
		lines := strings.Split(strings.TrimRight(s.Text, " \t\r\n"), "\n")
		return nil, invalid(len(lines), len(lines[len(lines)-1])+1, endsEarly)
	}
	if first.Msg == "expected 1 expression" {
		first.Msg += ": to show several, write Display(a, b)"
	}
	return nil, invalid(first.Pos.Line, first.Pos.Column, first.Msg)
}

const endsEarly = "the cell ends before this statement does"

type lexeme struct {
	token  token.Token
	offset int
}

// topLevel returns the tokens of text that lie outside all brackets, with the
// outermost opening brackets, and then EOF.
func topLevel(text string) []lexeme {
	file := token.NewFileSet().AddFile("", -1, len(text))
	var s scanner.Scanner
	s.Init(file, []byte(text), nil, 0)
	var lexemes []lexeme
	for depth := 0; ; {
		pos, tok, _ := s.Scan()
		if depth == 0 || tok == token.EOF {
			lexemes = append(lexemes, lexeme{tok, file.Offset(pos)})
		}
		switch tok {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth = max(depth-1, 0)
		case token.EOF:
			return lexemes
		}
	}
}

// separate returns two copies of text: one with only its imports and named
// functions, one with all else. A package clause is in neither.
func separate(text string) (decls, body string) {
	declBytes, bodyBytes := blank([]byte(text)), []byte(text)
	for rest := topLevel(text); rest[0].token != token.EOF; {
		n := slices.IndexFunc(rest, func(l lexeme) bool { return l.token == token.SEMICOLON || l.token == token.EOF })
		start, end := rest[0].offset, min(rest[n].offset+1, len(text))
		if rest[n].token == token.SEMICOLON && end > start && text[end-1] != ';' {
			end = rest[n].offset
		}
		if isDeclaration(rest[:n]) {
			copy(declBytes[start:], text[start:end])
			blank(bodyBytes[start:end])
		} else if rest[0].token == token.PACKAGE {
			blank(bodyBytes[start:end])
		}
		rest = rest[min(n+1, len(rest)-1):]
	}
	return string(declBytes), string(bodyBytes)
}

func isDeclaration(statement []lexeme) bool {
	startsWith := func(tokens ...token.Token) bool {
		return len(statement) >= len(tokens) && slices.EqualFunc(statement[:len(tokens)], tokens,
			func(l lexeme, t token.Token) bool { return l.token == t })
	}
	return startsWith(token.IMPORT) || startsWith(token.FUNC, token.IDENT) ||
		startsWith(token.FUNC, token.LPAREN, token.IDENT, token.LPAREN)
}

// blank overwrites text with spaces, keeping its line breaks.
func blank(text []byte) []byte {
	for line := range bytes.SplitSeq(text, []byte("\n")) {
		for i := range line {
			line[i] = ' '
		}
	}
	return text
}

// Completeness tells a console whether code is "complete", "incomplete" or "invalid".
func Completeness(code string) string {
	_, err := (&Source{code, token.NewFileSet()}).parse()
	var fault *Error
	switch {
	case err == nil:
		return "complete"
	case errors.As(err, &fault) && slices.Contains(
		[]string{endsEarly, "raw string literal not terminated", "comment not terminated"}, fault.Message):
		return "incomplete"
	}
	return "invalid"
}
