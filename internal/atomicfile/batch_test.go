//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// holdOne starts a batch that holds new content for the old file that it returns.
func holdOne(t *testing.T) (b *Batch, path string) {
	path = filepath.Join(t.TempDir(), "out")
	must(t, Write(path, text("old")))
	b = Hold()
	t.Cleanup(func() { held.Store(nil) })
	must(t, Write(path, text("new")))
	wantContent(t, path, "old")
	return b, path
}

func wantFiles(t *testing.T, beside string, want int) {
	t.Helper()
	if entries, _ := os.ReadDir(filepath.Dir(beside)); len(entries) != want {
		t.Fatalf("the folder has %v, want %d files", entries, want)
	}
}

func TestHeldFilesAppearTogether(t *testing.T) {
	b, path := holdOne(t)
	must(t, Write(path+"2", text("second")))
	must(t, b.Commit())
	wantContent(t, path, "new")
	wantContent(t, path+"2", "second")
	wantFiles(t, path, 2)
}

func TestOneFailureSpoilsTheBatch(t *testing.T) {
	b, path := holdOne(t)
	if Write(path+"2", func(io.Writer) error { return io.ErrShortWrite }) == nil {
		t.Fatal("no error")
	}
	must(t, b.Commit())
	wantContent(t, path, "old")
	wantFiles(t, path, 1)
}

func TestDiscardDoesNotWaitForAWriter(t *testing.T) {
	b, path := holdOne(t)
	err := Write(path+"2", func(w io.Writer) error {
		b.Discard()
		wantFiles(t, path, 1)
		return text("late")(w)
	})
	if later := Write(path+"3", text("later")); err == nil || !errors.Is(later, errEnded) {
		t.Errorf("got %v, then %v", err, later)
	}
	must(t, b.Commit())
	wantContent(t, path, "old")
	wantFiles(t, path, 1)
}
