// Package toolchain drives the Go tools for a notebook.
//
// The go command fetches and builds what cells import, into Go's own caches.
// Cells themselves go straight to the compiler and the linker: that is quicker,
// leaves nothing in the caches, and lets every cell be package main.
package toolchain

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/kernel/internal/process"
)

// Import paths that the kernel itself needs.
const (
	Module        = "github.com/fusepath/fusepath"
	HookPath      = Module + "/kernel/internal/compiled/hook"
	DisplayPath   = HookPath + "/display"
	InterruptPath = Module + "/internal/interrupt"
	workerPath    = Module + "/kernel/internal/compiled/worker/main"
)

// A Toolchain is an installation of Go that can build plugins.
type Toolchain struct {
	env    map[string]string // as go env prints it
	source string            // the folder of fusepath's own files
	folder string            // for this session's files
}

// Find checks that goCommand can build plugins for the current directory. The
// error completes the sentence "Cells cannot be compiled, because".
func Find(ctx context.Context, goCommand, folder string) (*Toolchain, error) {
	if !slices.Contains([]string{"linux", "darwin", "freebsd"}, runtime.GOOS) {
		return nil, fmt.Errorf("Go has no plugins on %s", runtime.GOOS) //nolint:staticcheck // a proper noun
	}
	path, err := exec.LookPath(goCommand)
	if err != nil {
		if path, err = exec.LookPath("go"); err != nil {
			return nil, errors.New("the go command is not on PATH")
		}
	}
	t := &Toolchain{folder: folder}
	settings, err := t.run(ctx, "", path, "env", "-json")
	if err == nil {
		err = json.Unmarshal(settings, &t.env)
	}
	if err != nil {
		return nil, fmt.Errorf("go env failed: %w", err)
	}
	if err := t.check(); err != nil {
		return nil, err
	}
	t.source, err = unpackSource()
	return t, err
}

func (t *Toolchain) check() error {
	compiler, _, _ := strings.Cut(t.env["CC"], " ")
	if _, err := exec.LookPath(compiler); err != nil {
		return fmt.Errorf("the C compiler %s is not on PATH", compiler)
	}
	if t.env["CGO_ENABLED"] != "1" {
		return errors.New("CGO_ENABLED is 0")
	}
	// The kernel reads the compiler's output, whose format changes between releases.
	if theirs, ours := t.Version(), runtime.Version(); version.Lang(theirs) != version.Lang(ours) {
		return fmt.Errorf("the go command is %s and the kernel was built with %s (install the kernel again)", theirs, ours)
	}
	return nil
}

// Version is that of the go command, such as "go1.26.1".
func (t *Toolchain) Version() string { return t.env["GOVERSION"] }

// Command is the path of the go command.
func (t *Toolchain) Command() string { return filepath.Join(t.env["GOROOT"], "bin", "go") }

// build runs go build or go list, without the user's flags that a plugin cannot have.
func (t *Toolchain) build(ctx context.Context, dir, verb string, args ...string) ([]byte, error) {
	return t.run(ctx, dir, t.Command(), append([]string{verb, "-race=false", "-cover=false", "-buildvcs=false"}, args...)...)
}

type offlineKey struct{}

// Offline returns a context under which the go command fetches nothing.
func Offline(ctx context.Context) context.Context { return context.WithValue(ctx, offlineKey{}, true) }

// run returns a program's standard output. Its error has the program's own words.
func (t *Toolchain) run(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
	cmd := process.Command(ctx, program, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "GO111MODULE=on", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH,
		"TMPDIR="+t.folder, "GOTMPDIR="+t.folder)
	if t.env != nil {
		cmd.Env = append(cmd.Env, "GOTOOLCHAIN=local", "GOROOT="+t.env["GOROOT"])
	}
	if ctx.Value(offlineKey{}) != nil {
		cmd.Env = append(cmd.Env, "GOPROXY=off", "GONOPROXY=none")
	}
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err == nil || ctx.Err() != nil {
		return stdout, ctx.Err()
	}
	if stderr.Len() == 0 { // the compiler complains on standard output
		stderr.Write(stdout)
	}
	lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(stderr.String()), "\n"), func(line string) bool {
		return line == "" || strings.HasPrefix(line, "go: downloading ") || strings.HasPrefix(line, "go: finding ")
	})
	if len(lines) == 0 {
		return nil, err
	}
	return nil, errors.New(strings.Join(lines, "\n"))
}

// Worker returns the program that loads this toolchain's plugins, and builds it on first use.
func (t *Toolchain) Worker(ctx context.Context) (string, error) {
	identity := sha256.New()
	for _, name := range []string{"GOROOT", "GOVERSION", "GOFLAGS", "GOEXPERIMENT", "GOFIPS140", "GOAMD64", "GOARM64", "CC", "CGO_CFLAGS", "CGO_LDFLAGS"} {
		fmt.Fprintln(identity, t.env[name])
	}
	program := filepath.Join(t.source, fmt.Sprintf("worker-%x", identity.Sum(nil)[:8]))
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	fresh := program + "." + filepath.Base(t.folder) // another kernel may be building it too
	defer os.Remove(fresh)
	if _, err := t.build(ctx, t.source, "build", "-mod=readonly", "-ldflags=-w", "-o", fresh, workerPath); err != nil {
		return "", err
	}
	return program, os.Rename(fresh, program)
}
