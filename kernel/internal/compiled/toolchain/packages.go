package toolchain

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	gomodule "golang.org/x/mod/module"
)

// A listed is a package as go list describes it.
type listed struct {
	ImportPath, Name, Dir, Export string
	GoFiles                       []string
	Deps                          []string
	Standard                      bool
	Module                        *listedModule
}

type listedModule struct {
	Path, Version string
	Replace       *listedModule
}

// Packages holds what a notebook has imported, built for plugins.
type Packages struct {
	*Toolchain
	Files    *token.FileSet
	module   module
	standard []string
	roots    []string // the imports that come from modules
	listed   map[string]*listed
	types    types.Importer
	builtIn  []string           // what the worker has from its start
	loaded   map[string]*loaded // and what it has loaded since
	told     map[string]bool    // the notes that were given
}

// NewPackages builds what every cell needs.
func NewPackages(ctx context.Context, t *Toolchain) (*Packages, error) {
	p := &Packages{
		Toolchain: t, Files: token.NewFileSet(), listed: map[string]*listed{}, loaded: map[string]*loaded{}, told: map[string]bool{},
		module: module{file: filepath.Join(t.folder, "module", "go.mod"), source: t.source},
	}
	p.resetTypes()
	if err := os.Mkdir(filepath.Dir(p.module.file), 0o755); err != nil {
		return nil, err
	}
	lines, err := t.build(ctx, t.source, "list", "-mod=readonly", "-f", `{{if .Standard}}{{.ImportPath}}{{else}}-- {{join .Deps " "}}{{end}}`, "std", workerPath)
	if err != nil {
		return nil, err
	}
	standard, builtIn, _ := strings.Cut(string(lines), "--")
	p.standard, p.builtIn = slices.DeleteFunc(strings.Fields(standard), isInternal), strings.Fields(builtIn)
	// The worker's standard packages cost little more to list, and are the ones that cells use most.
	common := slices.DeleteFunc(slices.Clone(p.builtIn), func(path string) bool { return !slices.Contains(p.standard, path) })
	return p, p.listOwn(ctx, append(common, DisplayPath)...)
}

func isInternal(path string) bool {
	return strings.Contains("/"+path+"/", "/internal/") || strings.HasPrefix(path, "vendor/")
}

func (p *Packages) resetTypes() {
	p.types = importer.ForCompiler(p.Files, "gc", func(path string) (io.ReadCloser, error) {
		if p.listed[path] == nil {
			return nil, fmt.Errorf("package %s has not been built", path)
		}
		return os.Open(p.listed[path].Export)
	})
}

// Paths lists the standard library, fusepath, and the packages that imports have brought.
func (p *Packages) Paths() []string {
	paths := slices.Concat(p.standard, LibraryPaths(), slices.Collect(maps.Keys(p.listed)))
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), isInternal)
}

// Types describes a package that Build has built.
func (p *Packages) Types(path string) (*types.Package, error) { return p.types.Import(path) }

// SourceFiles lists the Go files of a package that Build has built.
func (p *Packages) SourceFiles(path string) (files []string) {
	if pkg := p.listed[path]; pkg != nil {
		for _, name := range pkg.GoFiles {
			files = append(files, filepath.Join(pkg.Dir, name))
		}
	}
	return files
}

// CheckPath refuses what a cell may not import, and what the go command would take for a flag or a pattern.
func (p *Packages) CheckPath(path string) error {
	switch _ = p.module.refresh(); { // Build reports its error
	case path == "C":
		return errors.New("a cell cannot use cgo: put the code in a package in the notebook's module")
	case strings.HasPrefix(path, ".") || strings.HasPrefix(path, "/"):
		return errors.New("a folder is imported by its module's path: name it in a go.mod beside the notebook")
	case strings.Contains(path, "@"):
		return fmt.Errorf("an import has no version: choose one with %%require %s", path)
	case slices.Contains([]string{"all", "std", "cmd", "tool", "work"}, path) || strings.Contains(path, "..."):
		return fmt.Errorf("%q is not a package", path)
	case !strings.ContainsAny(path, "./") && !slices.Contains(p.standard, path) && path != "display" && !bytes.Contains(p.module.original, []byte(path)):
		return fmt.Errorf("cannot import %s: there is no such standard package", path)
	case isInternal(path) && !strings.HasPrefix(path, p.module.path+"/"):
		return fmt.Errorf("use of internal package %s not allowed", path)
	}
	return gomodule.CheckImportPath(path)
}

// Build fetches and builds packages. If the error is a *Clash, nothing has changed.
func (p *Packages) Build(ctx context.Context, paths ...string) error {
	var standard, others []string
	for _, path := range paths {
		if p.listed[path] == nil && slices.Contains(p.standard, path) {
			standard = append(standard, path)
		} else if p.listed[path] == nil {
			others = append(others, path)
		}
	}
	if len(standard) > 0 {
		if err := p.listOwn(ctx, standard...); err != nil {
			return err
		}
	}
	if len(others) == 0 {
		return nil
	}
	return p.change(ctx, others, func() error {
		return p.module.addFusepath(slices.ContainsFunc(others, func(path string) bool { return strings.HasPrefix(path, Module+"/") }))
	})
}

// Require has the go command choose versions, given as to go get.
func (p *Packages) Require(ctx context.Context, versions ...string) error {
	return p.change(ctx, nil, func() error {
		_, err := p.run(ctx, p.module.root, p.Command(), append([]string{"get", "-modfile=" + p.module.file, "--"}, versions...)...)
		return err
	})
}

// change edits the module and adds imports. It lists the earlier imports again, as their versions may have moved.
func (p *Packages) change(ctx context.Context, more []string, edit func() error) (err error) {
	if err := p.module.refresh(); err != nil {
		return err
	}
	undo := p.module.save()
	defer func() {
		if err != nil {
			undo()
		}
	}()
	roots := slices.Concat(p.roots, more)
	if err := edit(); err != nil || len(roots) == 0 {
		return err
	}
	packages, err := p.list(ctx, p.module.root, append([]string{"-mod=mod", "-modfile=" + p.module.file}, roots...))
	if err != nil {
		return err
	}
	if err := p.clash(packages); err != nil {
		return err
	}
	p.roots = roots
	p.forgetModules()
	p.add(packages)
	return nil
}

// listOwn builds packages that no go.mod of the user's can affect.
func (p *Packages) listOwn(ctx context.Context, paths ...string) error {
	packages, err := p.list(ctx, p.source, append([]string{"-mod=readonly"}, paths...))
	p.add(packages)
	return err
}

func (p *Packages) add(packages []*listed) {
	for _, pkg := range packages {
		p.listed[pkg.ImportPath] = pkg
	}
}

func (p *Packages) forgetModules() {
	maps.DeleteFunc(p.listed, func(path string, pkg *listed) bool { return !pkg.Standard && !strings.HasPrefix(path, HookPath) })
	p.resetTypes()
}

// list returns packages after those that they import.
func (p *Packages) list(ctx context.Context, dir string, args []string) (packages []*listed, err error) {
	flags := []string{"-buildmode=plugin", "-export", "-deps", "-json=ImportPath,Name,Dir,Export,GoFiles,Deps,Standard,Module"}
	output, err := p.build(ctx, dir, "list", append(flags, args...)...)
	for decoder := json.NewDecoder(bytes.NewReader(output)); err == nil && decoder.More(); {
		pkg := new(listed)
		if err = decoder.Decode(pkg); pkg.Name == "main" {
			return nil, fmt.Errorf("%s is a program, not an importable package", pkg.ImportPath)
		}
		packages = append(packages, pkg)
	}
	return packages, err
}
