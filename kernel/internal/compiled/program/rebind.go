package program

import (
	"maps"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
)

// rebind makes functions and methods see the new definitions of the names that
// they use. One that would no longer compile keeps the old ones.
func (p *Plan) rebind(s *state, successors map[*entity]*entity) {
	for frozen := map[*decl]bool{}; len(successors) > 0; {
		trial := s.clone()
		originals := p.substitute(&trial, maps.Clone(successors), frozen)
		if len(originals) == 0 {
			return
		}
		// One at a time, as the others may fail only because of it.
		broken := p.brokenIn(trial)
		at := slices.IndexFunc(broken, func(d *decl) bool { return originals[d] != nil })
		if at < 0 {
			*s = trial
			return
		}
		frozen[originals[broken[at]]] = true
	}
}

// substitute puts successors in all functions and methods but the frozen, and
// returns the original of each that changed. A changed function is a new
// entity, so that the statements above it in its cell still call the old one.
func (p *Plan) substitute(s *state, successors map[*entity]*entity, frozen map[*decl]bool) (originals map[*decl]*decl) {
	isStale := func(d *decl) bool {
		return !frozen[d] && slices.ContainsFunc(p.refs(d.code), func(e *entity) bool { return successors[e] != nil })
	}
	originals = map[*decl]*decl{}
	duplicate := func(d *decl) *decl {
		copied := *d
		originals[&copied] = d
		return &copied
	}
	for functions, settled := ofKind(s.current(), function), false; !settled; {
		settled = true
		for _, old := range functions {
			if successors[old] == nil && isStale(old.decl) {
				e := p.add(function, old.name)
				e.decl, successors[old], s.names[e.name], settled = duplicate(old.decl), e, e, false
			}
		}
	}
	for i, method := range s.methods {
		if s.names[method.receiver.name] == method.receiver && isStale(method) {
			s.methods[i] = duplicate(method)
		}
	}
	latest := func(e *entity) string {
		for successors[e] != nil {
			e = successors[e]
		}
		return string(e.code())
	}
	for d := range originals {
		d.code, d.header = code(p.print(d.code, latest)), code(p.print(d.header, latest))
	}
	return originals
}

// brokenIn returns the declarations of a state that do not type-check.
func (p *Plan) brokenIn(s state) (broken []*decl) {
	entities, decls := p.needs(s, s.current())
	source, ends := "package main\n", make([]int, len(decls))
	for i, d := range decls {
		source += p.print(d.code, uniqueName) + "\n"
		ends[i] = len(source)
	}
	file := p.parse(source)
	for _, fault := range cell.Faults(p.packages.Files, p.newPackage(entities), nil, file) {
		if at, _ := slices.BinarySearch(ends, int(fault.Pos-file.FileStart)+1); at < len(decls) {
			broken = append(broken, decls[at])
		}
	}
	return broken
}
