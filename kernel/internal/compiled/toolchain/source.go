package toolchain

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/fusepath/fusepath"
)

// unusedFor is when the source of another version of the kernel is removed. Go trims its own cache after five days.
const unusedFor = 30 * 24 * time.Hour

// sourceFiles lists what is built of the embedded source.
func sourceFiles() (names []string) {
	_ = fs.WalkDir(fusepath.Source, ".", func(name string, entry fs.DirEntry, _ error) error { // an embed.FS cannot fail
		if entry.Name() == "testdata" {
			return fs.SkipDir
		}
		if !entry.IsDir() && !strings.HasSuffix(name, "_test.go") {
			names = append(names, name)
		}
		return nil
	})
	return names
}

// LibraryPaths lists fusepath's public packages.
func LibraryPaths() (paths []string) {
	listed := map[string]bool{}
	for _, name := range sourceFiles() {
		if dir := path.Dir(name); path.Ext(name) == ".go" && !strings.Contains("/"+dir+"/", "/internal/") && !listed[dir] {
			paths, listed[dir] = append(paths, Module+"/"+dir), true
		}
	}
	return paths
}

// unpackSource puts fusepath's files in the user's cache. The folder is named
// by its content, so that Go's build cache serves every session.
func unpackSource() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	files, hash := map[string][]byte{}, sha256.New()
	for _, name := range sourceFiles() {
		files[name], _ = fusepath.Source.ReadFile(name)
		fmt.Fprintf(hash, "%s %d\n%s", name, len(files[name]), files[name])
	}
	dir := filepath.Join(cache, "fusepath", fmt.Sprintf("source-%x", hash.Sum(nil)[:8]))
	if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
		_ = os.Chtimes(dir, time.Now(), time.Now()) // a cache that is read-only is never trimmed either
		return dir, nil
	}
	removeUnused(filepath.Dir(dir))
	if err := writeFolder(dir, files); err != nil {
		return "", fmt.Errorf("the library cannot be unpacked: %w", err)
	}
	return dir, nil
}

// writeFolder makes dir appear whole.
func writeFolder(dir string, files map[string][]byte) error {
	fresh := fmt.Sprint(dir, ".", os.Getpid(), ".", time.Now().UnixNano())
	defer os.RemoveAll(fresh)
	for name, content := range files {
		target := filepath.Join(fresh, name)
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(target, content, 0o644); err != nil {
			return err
		}
	}
	err := os.Rename(fresh, dir)
	if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
		return nil // perhaps another kernel was first
	}
	return err
}

func removeUnused(cache string) {
	dirs, _ := filepath.Glob(filepath.Join(cache, "source-*"))
	for _, dir := range dirs {
		if info, err := os.Stat(dir); err == nil && time.Since(info.ModTime()) > unusedFor {
			os.RemoveAll(dir)
		}
	}
}
