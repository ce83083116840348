// Package atomicfile writes a file completely or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks is where Linux, too, takes a chain of symbolic links for a loop.
const maxLinks = 40

// Write calls write with a buffered writer and, only if all went well, puts the
// result at path. An existing file keeps its permissions, and a symbolic link
// stays a link to the new content. What cannot be replaced (a device, a pipe,
// /dev/stdout) is written in place. See also [Hold].
func Write(path string, write func(io.Writer) error) error {
	if b := held.Load(); b != nil {
		return b.write(path, write)
	}
	var alone Batch
	defer alone.Discard()
	if err := alone.write(path, write); err != nil {
		return err
	}
	return alone.Commit()
}

func (b *Batch) write(path string, write func(io.Writer) error) error {
	if err := b.dispatch(path, write); err != nil {
		b.set(&b.failed)
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func (b *Batch) dispatch(path string, write func(io.Writer) error) error {
	switch path {
	case "":
		return errors.New("the file name is empty")
	case "/dev/stdout":
		return buffered(os.Stdout, write)
	case "/dev/stderr":
		return buffered(os.Stderr, write)
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return b.draft(path, nil, write)
	case err != nil:
		return cause(err)
	case old.IsDir():
		return errors.New("it is a directory")
	case !old.Mode().IsRegular(), strings.HasPrefix(path, "/dev/fd/"), strings.HasPrefix(path, "/proc/self/fd/"):
		return inPlace(path, write)
	}
	// A rename would get past a file that its owner has made read-only.
	if err := inPlace(path, func(io.Writer) error { return nil }); err != nil {
		return err
	}
	return b.draft(path, old, write)
}

func inPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return cause(err)
	}
	return errors.Join(buffered(file, write), file.Close())
}

func (b *Batch) draft(path string, old fs.FileInfo, write func(io.Writer) error) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	dir, _ := filepath.Split(target)
	d := &draft{path: path, target: target}
	if err := b.create(d, dir+".fusepath-"+rand.Text(), mode); err != nil {
		return err
	}
	file := d.file
	if old != nil {
		// This undoes the umask. Some file systems have no modes to set.
		_ = file.Chmod(mode)
	}
	if err := buffered(file, write); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return cause(err)
	}
	b.set(&d.complete)
	return nil
}

// followLinks returns the file that path leads to, which need not exist yet.
// It does not clean paths, as ".." after a linked directory is not lexical.
func followLinks(path string) (string, error) {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

func buffered(file io.Writer, write func(io.Writer) error) error {
	if held.Load() != nil {
		file = forgivingWriter{file} // a closed pipe must not cost the batch its other files
	}
	buffer := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	return cause(buffer.Flush())
}

// cause drops the temporary name, which means nothing to the user, from err.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
