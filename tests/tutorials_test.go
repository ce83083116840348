package tests

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var saveTutorials = flag.Bool("save-tutorials", false, "write the tutorials' fresh outputs into notebooks/")

// maxTutorialBytes keeps a notebook small enough for a code host to show.
const maxTutorialBytes = 1 << 20

// An ipynb is a notebook file. Its fields are in the order in which Jupyter writes them.
type ipynb struct {
	Cells    []object `json:"cells"`
	Metadata object   `json:"metadata"`
	Major    int      `json:"nbformat"`
	Minor    int      `json:"nbformat_minor"`
}

func tutorials(t *testing.T) []string {
	t.Helper()
	paths, _ := filepath.Glob("../notebooks/[0-9]*.ipynb")
	if len(paths) == 0 {
		t.Fatal("there are no tutorials")
	}
	return paths
}

func readNotebook(t *testing.T, path string) (notebook ipynb) {
	t.Helper()
	if err := json.Unmarshal([]byte(readFile(t, path)), &notebook); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return notebook
}

// TestTutorials runs each tutorial in a real kernel, and compares the kinds of output with those saved.
func TestTutorials(t *testing.T) {
	for _, path := range tutorials(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			kernel, fresh := startKernel(t), readNotebook(t, path)
			if kernel.notice != "" && *saveTutorials {
				t.Fatal("tutorials are saved from compiled cells: ", kernel.notice)
			}
			fresh.runAll(t, kernel)
			if *saveTutorials && !t.Failed() {
				writeFile(t, "", path, fresh.encode(t))
			}
			fresh.compare(t, readNotebook(t, path))
			if size := len(readFile(t, path)); size > maxTutorialBytes {
				t.Errorf("the notebook has grown to %d bytes", size)
			}
		})
	}
}

// TestTutorialsInTheInterpreter runs each twice in one kernel, as a reader who reruns cells would.
func TestTutorialsInTheInterpreter(t *testing.T) {
	for _, path := range tutorials(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			kernel := launchKernel(t, []string{binary(t, "fusepath-kernel"), "run", "--interpret"}, t.TempDir())
			fresh := readNotebook(t, path)
			fresh.runAll(t, kernel)
			fresh.runAll(t, kernel)
			fresh.compare(t, readNotebook(t, path))
		})
	}
}

func (n ipynb) runAll(t *testing.T, kernel *kernelClient) {
	t.Helper()
	count := 0
	for _, cell := range n.Cells {
		if cell["cell_type"] != "code" {
			continue
		}
		code, outputs := joinLines(cell["source"]), []any{}
		for _, m := range kernel.mustRun(code) {
			m.content["output_type"] = m.kind
			outputs = append(outputs, m.content)
		}
		count++
		cell["execution_count"], cell["outputs"] = count, outputs
	}
}

func (n ipynb) compare(t *testing.T, saved ipynb) {
	t.Helper()
	for i, cell := range n.Cells {
		if got, want := outputKinds(cell), outputKinds(saved.Cells[i]); got != want {
			t.Errorf("%s\nshows %s, but was saved with %s: run go test ./tests -run 'TestTutorials$' -save-tutorials",
				joinLines(cell["source"]), got, want)
		}
	}
}

func outputKinds(cell object) string {
	var kinds []any
	outputs, _ := cell["outputs"].([]any)
	for _, output := range outputs {
		data, _ := output.(object)["data"].(object)
		kinds = append(kinds, output.(object)["output_type"], slices.Sorted(maps.Keys(data)))
	}
	return fmt.Sprint(kinds)
}

func (n ipynb) encode(t *testing.T) string {
	t.Helper()
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(n); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// joinLines reads a notebook's text, which is a string or a list of lines.
func joinLines(text any) string {
	lines, ok := text.([]any)
	if !ok {
		return text.(string)
	}
	var joined strings.Builder
	for _, line := range lines {
		joined.WriteString(line.(string))
	}
	return joined.String()
}
