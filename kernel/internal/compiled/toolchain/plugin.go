package toolchain

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// A CompileError holds the compiler's messages.
type CompileError struct{ error }

// Plugin compiles source as the package at importPath, lets edit change the
// object file, and links it as the plugin name. The packages that it imports
// are initialised on loading only if importPath is name.
func (p *Packages) Plugin(ctx context.Context, name, importPath, source string, edit func(object []byte)) (string, error) {
	dir, err := os.MkdirTemp(p.folder, name)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	var config strings.Builder
	for path, pkg := range p.listed {
		if pkg.Export != "" {
			fmt.Fprintf(&config, "packagefile %s=%s\n", path, pkg.Export)
		}
	}
	for file, text := range map[string]string{"importcfg": config.String(), "main.go": source} {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644); err != nil {
			return "", err
		}
	}
	tool := func(name string, args ...string) error {
		_, err := p.run(ctx, dir, filepath.Join(p.env["GOTOOLDIR"], name), append([]string{"-importcfg=importcfg"}, args...)...)
		return err
	}
	if err := tool("compile", "-p", importPath, "-dynlink", "-dwarf=false", "-pack", "-o", "exports", "-linkobj", "main.a", "main.go"); err != nil {
		return "", CompileError{err}
	}
	if err := editFile(filepath.Join(dir, "main.a"), edit); err != nil {
		return "", err
	}
	plugin := filepath.Join(p.folder, name+".so")
	return plugin, tool("link", append(p.linkFlags(), "-pluginpath", name, "-o", plugin, "main.a")...)
}

func editFile(path string, edit func([]byte)) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	edit(content)
	return os.WriteFile(path, content, 0o644)
}

// linkFlags leave out what only debuggers read, which is half of the linker's work.
func (p *Packages) linkFlags() []string {
	flags := []string{"-buildmode=plugin", "-w", "-extld", p.env["CC"]}
	if runtime.GOOS != "linux" {
		return flags
	}
	if _, err := exec.LookPath("ld.gold"); err == nil { // it takes a quarter off a cell that plots
		flags = append(flags, "-extldflags=-fuse-ld=gold")
	}
	return append(flags, "-s")
}
