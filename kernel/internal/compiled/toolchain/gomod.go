package toolchain

import (
	"bytes"
	"errors"
	"go/version"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"

	"github.com/fusepath/fusepath"
)

const (
	// loopSemantics is the release whose go line changes the meaning of a module's loops.
	loopSemantics = "go1.22"
	// unpublished is the version of a module that only a replace line can supply.
	unpublished = "v0.0.0"
)

// A module is the notebook's private go.mod. It starts as a copy of the one
// in the notebook's folder or above it, which is never written to.
type module struct {
	file, source string            // the copy, and fusepath's folder
	root, path   string            // the main module's folder and path
	original     []byte            // of the user's go.mod
	wanted       map[string]string // the versions that it requires directly
	hasFusepath  bool
	standsAlone  bool // whatever the folder holds
}

func sumOf(goMod string) string { return filepath.Join(filepath.Dir(goMod), "go.sum") }

// findGoMod returns the go.mod that governs the current directory, or "".
func findGoMod() string {
	dir, err := os.Getwd()
	for ; err == nil; dir = filepath.Dir(dir) {
		goMod := filepath.Join(dir, "go.mod")
		if _, err := os.Stat(goMod); err == nil && dir != filepath.Clean(os.TempDir()) { // as the go command has it
			return goMod
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return ""
}

// refresh makes the copy, unless the user's go.mod is as it was.
func (m *module) refresh() (err error) {
	goMod, root, text, sums := findGoMod(), filepath.Dir(m.file), []byte("module notebook\n"), []byte(nil)
	if goMod != "" && !m.standsAlone {
		if text, err = os.ReadFile(goMod); err != nil {
			return err
		}
		root = filepath.Dir(goMod)
		sums, _ = os.ReadFile(sumOf(goMod)) // there may be none
	}
	if root == m.root && bytes.Equal(text, m.original) {
		return nil
	}
	theirs, err := modfile.Parse(goMod, text, nil)
	if err != nil {
		return err
	}
	if theirs.Module == nil {
		return errors.New(goMod + " has no module line")
	}
	m.root, m.path, m.original, m.wanted = root, theirs.Module.Mod.Path, text, map[string]string{}
	m.hasFusepath = m.path == Module || slices.ContainsFunc(theirs.Replace, func(r *modfile.Replace) bool { return r.Old.Path == Module })
	for _, r := range theirs.Require {
		if m.hasFusepath = m.hasFusepath || r.Mod.Path == Module && r.Mod.Version != unpublished; !r.Indirect {
			m.wanted[r.Mod.Path] = r.Mod.Version
		}
	}
	ourSums, _ := fusepath.Source.ReadFile("go.sum")
	if err := os.WriteFile(sumOf(m.file), slices.Concat(ourSums, sums), 0o644); err != nil {
		return err
	}
	if err := os.WriteFile(m.file, text, 0o644); err != nil {
		return err
	}
	return m.addFusepath(false)
}

// addFusepath requires the kernel's own copy, and what that requires. Doing so
// from the start keeps an earlier import from loading older versions. If it
// would overrule the user's go.mod, it waits until fusepath is needed.
func (m *module) addFusepath(needed bool) error {
	if m.hasFusepath {
		return nil
	}
	text, err := os.ReadFile(m.file)
	if err != nil {
		return err
	}
	file, err := modfile.Parse(m.file, text, nil)
	if err != nil {
		return err
	}
	text, _ = fusepath.Source.ReadFile("go.mod")
	ours, err := modfile.Parse("go.mod", text, nil)
	if err != nil {
		return err
	}
	overrules := file.Go != nil && version.Compare("go"+file.Go.Version, loopSemantics) < 0
	if file.Go == nil || version.Compare("go"+file.Go.Version, "go"+ours.Go.Version) < 0 {
		err = file.AddGoStmt(ours.Go.Version)
	}
	for _, r := range ours.Require {
		if !slices.ContainsFunc(file.Require, func(have *modfile.Require) bool {
			return have.Mod.Path == r.Mod.Path && semver.Compare(have.Mod.Version, r.Mod.Version) >= 0
		}) {
			overrules = overrules || m.wanted[r.Mod.Path] != ""
			err = errors.Join(err, file.AddRequire(r.Mod.Path, r.Mod.Version))
		}
	}
	if err = errors.Join(err, file.AddRequire(Module, unpublished), file.AddReplace(Module, "", m.source, "")); err != nil || overrules && !needed {
		return err
	}
	m.hasFusepath = true
	return os.WriteFile(m.file, modfile.Format(file.Syntax), 0o644)
}

// save returns a function that undoes later changes.
func (m *module) save() (undo func()) {
	before := *m
	text, _ := os.ReadFile(m.file)
	return func() {
		*m = before
		_ = os.WriteFile(m.file, text, 0o644) // the next use of the file reports a full disk
	}
}
