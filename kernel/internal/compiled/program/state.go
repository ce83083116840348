// Package program turns cells into Go programs that share one live state.
//
// Every cell is compiled as package main, together with the source of the
// earlier declarations that it needs. So lower-case names work across cells,
// and values print as they would in one program. The dynamic linker joins the
// pieces, as it resolves a symbol to the first plugin that defined it:
//
//   - A variable has one symbol for life, and so one address.
//   - A type has one symbol for as long as its methods, and all they use, stay
//     the same. After that it has a new one, and the worker migrates values.
//   - Functions and constants get new symbols in every cell.
package program

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
)

// Marker is a letter that nobody types. It sets the kernel's names apart from the user's.
const Marker = "ǁ"

type kind int

const (
	variable kind = iota
	constant
	function
	namedType
	localType
	imported
)

// An entity is one definition of a name. To define the name again makes another.
type entity struct {
	id   int
	kind kind
	name string // or the path of an import
	decl *decl  // nil for imports and local types

	// inInterfaces is set for a type whose values an interface can hold.
	inInterfaces bool
	// shared is set for a variable that code other than top-level statements can reach.
	shared bool
}

// code is Go source in which each entity is its id between NULs, which Go forbids.
type code string

var reference = regexp.MustCompile("\x00\\d+\x00")

func (e *entity) code() code { return code("\x00" + strconv.Itoa(e.id) + "\x00") }

// A decl is the source of a declaration.
type decl struct {
	code   code
	header code   // of a function: its code without the body
	origin string // a line directive
	tokens string // as typed, without spaces and comments
	doc    string

	receiver *entity // of a method
	method   string
	attached bool // the method came with its type, and goes when that is declared again
}

// A state is what cells have declared. Each step makes a new one.
type state struct {
	names     map[string]*entity
	methods   []*decl
	dots      []*entity        // packages imported with a dot
	lost      map[*entity]bool // variables whose values went with a worker
	instances []code           // of generic types, which interfaces may hold
	held      map[*entity]bool // what function values and goroutines refer to
}

func (s state) clone() state {
	return state{maps.Clone(s.names), slices.Clone(s.methods), slices.Clone(s.dots), maps.Clone(s.lost), slices.Clone(s.instances), maps.Clone(s.held)}
}

// current returns the entities that have names, oldest first.
func (s state) current() []*entity { return byAge(slices.Collect(maps.Values(s.names))) }

func byAge(entities []*entity) []*entity {
	slices.SortFunc(entities, func(a, b *entity) int { return a.id - b.id })
	return slices.Compact(entities)
}

// A table holds every entity, at its id.
type table struct {
	entities []*entity
	imports  map[string]*entity // by path
}

func (t *table) add(kind kind, name string) *entity {
	e := &entity{id: len(t.entities), kind: kind, name: name}
	t.entities = append(t.entities, e)
	return e
}

func (t *table) importOf(path string) *entity {
	if t.imports[path] == nil {
		t.imports[path] = t.add(imported, path)
	}
	return t.imports[path]
}

func (t *table) at(reference string) *entity {
	id, _ := strconv.Atoi(reference[1 : len(reference)-1])
	return t.entities[id]
}

// refs returns the entities in c.
func (t *table) refs(c code) (entities []*entity) {
	for _, found := range reference.FindAllString(string(c), -1) {
		entities = append(entities, t.at(found))
	}
	return entities
}

// print spells out the entities in c.
func (t *table) print(c code, name func(*entity) string) string {
	return reference.ReplaceAllStringFunc(string(c), func(found string) string { return name(t.at(found)) })
}

// needs returns roots and all that they lead to, with the declarations of these.
// The order depends only on the text of the declarations.
func (t *table) needs(s state, roots []*entity) (entities []*entity, decls []*decl) {
	seen, declared := map[*entity]bool{}, map[*decl]bool{nil: true}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		if seen[e] {
			continue
		}
		seen[e], entities = true, append(entities, e)
		for _, d := range append([]*decl{e.decl}, s.methodsOf(e)...) {
			if !declared[d] {
				declared[d], decls, queue = true, append(decls, d), append(queue, t.refs(d.code)...)
			}
		}
	}
	return entities, decls
}

// methodsOf relies on the methods being sorted by name.
func (s state) methodsOf(e *entity) (methods []*decl) {
	for _, method := range s.methods {
		if method.receiver == e {
			methods = append(methods, method)
		}
	}
	return methods
}
