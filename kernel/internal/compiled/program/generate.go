package program

import (
	"crypto/sha256"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

// Name is the plugin path of the plan's cell.
func (p *Plan) Name() string { return fmt.Sprint("cell", p.Number) }

// Entry names the function of the cell's statements. It is the cell's own, as its closures' symbols
// come from it. Its odd letter is not the marker, which RestoreTypeNames would take off.
func (p *Plan) Entry() string { return fmt.Sprint("Runǂ", p.Number) }

// generate writes the program: the cell's statements, and the declarations that they need.
func (p *Plan) generate() error {
	s, body, symbols := p.final(), p.body(), map[*entity]string{}
	if body == "" { // types are migrated when a statement can tell
		return nil
	}
	symbol := func(e *entity) string {
		if symbols[e] == "" {
			symbols[e] = p.symbol(s, e)
		}
		return symbols[e]
	}
	body = p.migration(symbol) + body
	entities, _ := p.needs(s, p.refs(body))
	body = p.registration(entities, symbol) + body
	entities, decls := p.needs(s, p.refs(body))

	var out strings.Builder
	fmt.Fprintf(&out, "package main\nimport _ \"unsafe\"\nimport %s %q\n", hook, toolchain.HookPath)
	for _, e := range ofKind(entities, imported) {
		fmt.Fprintf(&out, "import %s %q\n", symbol(e), e.name)
		p.Imports = append(p.Imports, e.name)
	}
	fmt.Fprintf(&out, "//go:linkname %[1]s %[2]s.%[1]s\nfunc %[1]s(%[3]s *%[4]s.Cell) {\n%[5]s}\n", p.Entry(), p.Name(), run, hook, p.print(body, symbol))
	for _, d := range decls {
		out.WriteString(d.origin + p.print(d.code, symbol) + "\n")
	}
	p.Source = out.String()
	return p.packages.Build(p.ctx, p.Imports...)
}

// symbol returns an entity's name in compiled code. All but types start with
// the marker, so that the plugin exports nothing but its entry.
func (p *Plan) symbol(s state, e *entity) string {
	switch e.kind {
	case imported:
		return uniqueName(e)
	case variable:
		return Marker + uniqueName(e)
	case localType:
		return fmt.Sprint(uniqueName(e), Marker, p.Number)
	case namedType:
		version := p.version(s, e)
		if version == 0 && types.Universe.Lookup(e.name) == nil && e.name != "main" {
			return e.name
		}
		return fmt.Sprint(e.name, Marker, version)
	}
	return fmt.Sprint(Marker, uniqueName(e), Marker, p.Number)
}

// version counts the different meanings that a type's name had before this one.
func (p *Plan) version(s state, e *entity) int {
	_, decls := p.needs(s, []*entity{e})
	hash := sha256.New()
	for _, d := range decls {
		fmt.Fprintln(hash, p.print(d.code, func(used *entity) string {
			if used.kind == variable || used.kind == namedType {
				return uniqueName(used)
			}
			return used.name // a function that was run again is the same function
		}))
	}
	fingerprint, known := string(hash.Sum(nil)), p.Program.versions
	if !slices.Contains(known[e.name], fingerprint) {
		known[e.name] = append(known[e.name], fingerprint)
	}
	return slices.Index(known[e.name], fingerprint)
}

// migration returns the call that updates values, if the worker has a type whose methods have changed since.
func (p *Plan) migration(symbol func(*entity) string) (c code) {
	held, _ := p.needs(p.before, slices.Collect(maps.Keys(p.before.held)))
	for _, key := range slices.Sorted(maps.Keys(p.loaded)) {
		if p.print(key, symbol) == p.loaded[key] {
			continue
		}
		c += "var _ *" + key + "\n"
		if e := p.refs(key)[0]; slices.Contains(held, e) {
			p.Notes = append(p.Notes, fmt.Sprintf("The methods of %[1]s have changed. Function values and goroutines made before "+
				"still have the earlier %[1]s, and take it for another type: run their cells again.", e.name))
		}
	}
	if c == "" {
		return ""
	}
	c += worker + ".Migrate("
	entities, _ := p.needs(p.before, p.before.current())
	for _, e := range ofKind(entities, variable) {
		if !p.before.lost[e] {
			c += "&" + e.code() + ", "
		}
	}
	return c + ")\n"
}

// registration tells the worker of the types among entities that are new to it.
func (p *Plan) registration(entities []*entity, symbol func(*entity) string) (c code) {
	keys := slices.Clone(p.final().instances)
	for _, e := range entities {
		if e.inInterfaces {
			keys = append(keys, e.code())
		}
	}
	p.versions = map[code]string{}
	for _, key := range keys {
		isCompiled := !slices.ContainsFunc(ofKind(p.refs(key), namedType), func(e *entity) bool { return !slices.Contains(entities, e) })
		if version := p.print(key, symbol); isCompiled && version != p.loaded[key] {
			p.versions[key] = version
			c += code(fmt.Sprintf("%s.Type(%q, (*%s)(nil))\n", worker, p.print(key, uniqueName), key))
		}
	}
	return c
}

// Library returns the source of a plugin that initialises packages.
func Library(paths []string) string {
	source := "package main\n"
	// Unless it sees package plugin, the linker drops the initialisers of large maps that nothing uses yet.
	for _, path := range append([]string{"plugin"}, paths...) {
		source += fmt.Sprintf("import _ %q\n", path)
	}
	if slices.Contains(paths, toolchain.InterruptPath) {
		source += fmt.Sprintf("import (%q; %q)\nfunc init() { hook.SetContext = interrupt.Set }\n", toolchain.HookPath, toolchain.InterruptPath)
	}
	return source
}
