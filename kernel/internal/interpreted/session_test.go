package interpreted

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// A notebook is a session whose output is gathered as text.
type notebook struct {
	*Session
	mu     sync.Mutex
	output strings.Builder
}

func newNotebook(t *testing.T) *notebook {
	t.Helper()
	n := new(notebook)
	var err error
	if n.Session, err = New(n, n); err != nil {
		t.Fatal(err)
	}
	return n
}

func (n *notebook) Write(p []byte) (int, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.output.Write(p)
}

func (n *notebook) show(bundle render.Bundle) {
	for _, mime := range slices.Sorted(maps.Keys(bundle)) {
		switch data, isText := bundle[mime].(string); {
		case mime == "text/plain":
			fmt.Fprintln(n, data)
		case isText:
			fmt.Fprintf(n, "[%s] %s\n", mime, data)
		default:
			fmt.Fprintf(n, "[%s]\n", mime)
		}
	}
}

// run returns all that a cell printed, displayed and raised.
func (n *notebook) run(ctx context.Context, code string) string {
	result, err := n.Run(ctx, code, n.show)
	n.show(result)
	if failure, ok := errors.AsType[*cell.Error](err); ok && failure.Kind == cell.Invalid {
		fmt.Fprintf(n, "! %d:%d: %s", failure.Line, failure.Column, failure.Message)
	} else if err != nil {
		fmt.Fprintf(n, "! %s on line %d: %s", failure.Kind, failure.Line, failure.Message)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	defer n.output.Reset()
	return strings.TrimSpace(n.output.String())
}

// TestTranscripts replays testdata/*.txt. There "## " starts a fresh session,
// "--" ends a cell, and lines after "> " are what the cell must show.
func TestTranscripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no transcripts")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, section := range strings.Split("\n"+strings.ReplaceAll(string(text), "\r", ""), "\n## ")[1:] {
			title, cells, _ := strings.Cut(section, "\n")
			t.Run(title, func(t *testing.T) { replay(t, cells) })
		}
	}
}

func replay(t *testing.T, cells string) {
	n := newNotebook(t)
	for text := range strings.SplitSeq(cells, "\n--\n") {
		code, want, _ := strings.Cut(text, "\n> ")
		want = strings.TrimSpace(strings.ReplaceAll(want, "\n> ", "\n"))
		if got := n.run(t.Context(), code); got != want {
			t.Errorf("%s\n--- got:\n%s\n--- want:\n%s", code, got, want)
		}
	}
}
