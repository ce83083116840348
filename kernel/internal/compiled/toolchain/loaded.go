package toolchain

// A process can hold only one version of a package. This file keeps track of
// what the worker holds, so that a clash is explained before Go refuses a plugin.

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"time"
)

type loaded struct {
	*listed
	files []string // if the user can edit them
	at    time.Time
}

// A Clash says that the worker holds another version of a package than is now needed.
type Clash struct{ explanation string }

func (c *Clash) Error() string { return c.explanation }

func (pkg *listed) version() string {
	switch {
	case pkg.Module == nil:
		return ""
	case pkg.Module.Replace != nil:
		return pkg.Module.Replace.Version
	}
	return pkg.Module.Version
}

func (p *Packages) clash(packages []*listed) error {
	for _, pkg := range packages {
		switch old := p.loaded[pkg.ImportPath]; {
		case old == nil || old.Standard || old.Export == pkg.Export:
		case old.version() != pkg.version() && old.version() != "" && pkg.version() != "":
			return &Clash{fmt.Sprintf("this needs %s %s, but %s is in use and cannot be replaced while variables live: "+
				"move this line to the notebook's first cell, then restart the kernel", pkg.Module.Path, pkg.version(), old.version())}
		default:
			return &Clash{fmt.Sprintf("package %s has changed since it was imported, and cannot be replaced while variables live: "+
				"restart the kernel, or run %%reset", pkg.ImportPath)}
		}
	}
	return nil
}

// Unloaded returns those of paths that the worker has yet to initialise.
func (p *Packages) Unloaded(paths []string) []string {
	unloaded := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		return p.loaded[path] != nil || slices.Contains(p.builtIn, path) || path == DisplayPath
	})
	if slices.ContainsFunc(unloaded, func(path string) bool { return slices.Contains(p.listed[path].Deps, InterruptPath) }) && p.loaded[InterruptPath] == nil {
		unloaded = append(unloaded, InterruptPath)
	}
	slices.Sort(unloaded)
	return slices.Compact(unloaded)
}

// MarkLoaded records that the worker has initialised packages.
func (p *Packages) MarkLoaded(paths []string) {
	for _, root := range paths {
		for _, path := range append([]string{root}, p.listed[root].Deps...) {
			if pkg := p.listed[path]; pkg != nil && p.loaded[path] == nil {
				p.loaded[path] = &loaded{listed: pkg, at: time.Now()}
				if !pkg.Standard && pkg.version() == "" {
					p.loaded[path].files = p.SourceFiles(path)
				}
			}
		}
	}
}

// Unload is for a new worker. Packages will be built again, as they are now.
func (p *Packages) Unload() {
	clear(p.loaded)
	clear(p.told)
	p.roots = nil
	p.forgetModules()
}

// Edited returns a loaded package whose files have changed since, or "".
func (p *Packages) Edited() string {
	for _, path := range slices.Sorted(maps.Keys(p.loaded)) {
		for _, file := range p.loaded[path].files {
			if info, err := os.Stat(file); err != nil || info.ModTime().After(p.loaded[path].at) && info.ModTime().Before(time.Now()) {
				return path
			}
		}
	}
	return ""
}

// Notes says, once each, where what is loaded is not what the user's files ask for.
func (p *Packages) Notes() (notes []string) {
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !p.told[text] {
			notes, p.told[text] = append(notes, text), true
		}
	}
	if path := p.Edited(); path != "" {
		note("Package %s has been edited. Cells use it as it was imported, until you restart the kernel or run %%reset.", path)
	}
	for _, pkg := range p.loaded {
		if m := pkg.Module; m != nil && m.Replace == nil && p.module.wanted[m.Path] != "" && p.module.wanted[m.Path] != m.Version {
			note("Your go.mod asks for %s %s, but another import needs %s, which is used. A replace line would keep yours.",
				m.Path, p.module.wanted[m.Path], m.Version)
		}
	}
	slices.Sort(notes)
	return notes
}
