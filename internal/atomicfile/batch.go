package atomicfile

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
)

// A Batch makes all the files that a process writes appear together, or not at
// all. Its methods may be called while files are being written.
type Batch struct {
	mu            sync.Mutex
	drafts        []*draft
	failed, ended bool
}

// A draft is a file under its temporary name.
type draft struct {
	file         *os.File
	path, target string // as the caller named it, and with links followed
	complete     bool
}

var held atomic.Pointer[Batch]

var errEnded = errors.New("the program is stopping")

// Hold makes every later [Write] leave its file under the temporary name, until
// the batch is committed. It is for a command's main function: the code that
// writes need not know of it.
func Hold() *Batch {
	b := &Batch{}
	held.Store(b)
	return b
}

// Commit puts the complete files in their places, unless a Write has failed,
// and ends the batch.
func (b *Batch) Commit() error {
	defer b.Discard()
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, d := range b.drafts {
		if b.failed || !d.complete {
			continue
		}
		if err := os.Rename(d.file.Name(), d.target); err != nil {
			return fmt.Errorf("writing %s: %w", d.path, cause(err))
		}
	}
	return nil
}

// Discard removes the temporary files, complete or not, and ends the batch: no
// Write makes another.
func (b *Batch) Discard() {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, d := range b.drafts {
		_ = d.file.Close() // Windows removes no open file
		_ = os.Remove(d.file.Name())
	}
	b.drafts, b.ended = nil, true
}

// create opens the draft under the lock, so that Discard cannot miss it.
func (b *Batch) create(d *draft, name string, mode os.FileMode) (err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ended {
		return errEnded
	}
	if d.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return cause(err)
	}
	b.drafts = append(b.drafts, d)
	return nil
}

func (b *Batch) set(flag *bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	*flag = true
}
