//go:build external

package tests

// These tests use the jupyter and python on PATH, which .ci/jupyter installs.

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// useFreshJupyter points Jupyter at empty directories, and installs the kernel there.
func useFreshJupyter(t *testing.T) {
	t.Helper()
	for _, name := range []string{"JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"} {
		t.Setenv(name, t.TempDir())
	}
	install := exec.Command(binary(t, "fusepath-kernel"), "install")
	install.Dir = t.TempDir()
	if said := execute(t, install).succeeded(t); strings.Contains(said, "interpreted") {
		t.Fatal(said)
	}
}

func TestJupyterConformance(t *testing.T) {
	useFreshJupyter(t)
	suite, _ := filepath.Abs("jupyter/test_conformance.py")
	python := exec.Command("python", "-B", suite, "-v")
	python.Dir = t.TempDir()
	got := execute(t, python)
	got.succeeded(t)
	t.Log(got.stderr)
}

func TestJupyterExecutesATutorialWithoutABrowser(t *testing.T) {
	useFreshJupyter(t)
	path := tutorials(t)[0]
	copied := writeFile(t, t.TempDir(), "tutorial.ipynb", readFile(t, path))
	execute(t, exec.Command("jupyter", "nbconvert", "--to=notebook", "--execute", "--inplace", "--ExecutePreprocessor.coalesce_streams=True", copied)).succeeded(t)
	readNotebook(t, copied).compare(t, readNotebook(t, path))
}

func TestJupyterRunsAFile(t *testing.T) {
	useFreshJupyter(t)
	run := exec.Command("jupyter", "run", "--kernel=fusepath", "cell.go")
	run.Dir = t.TempDir()
	writeFile(t, run.Dir, "cell.go", "fmt.Println(6 * 7)")
	if got := execute(t, run).succeeded(t); got != "42\n" {
		t.Errorf("got %q", got)
	}
}

func TestJupyterFindsTheNotebooksValid(t *testing.T) {
	const validate = "import nbformat, sys\nfor path in sys.argv[1:]: nbformat.validate(nbformat.read(path, 4))"
	paths, _ := filepath.Glob("../notebooks/*.ipynb")
	execute(t, exec.Command("python", append([]string{"-c", validate}, paths...)...)).succeeded(t)
}

func TestJupyterOnBinderSurvivesWithoutGophernotes(t *testing.T) {
	t.Setenv("JUPYTER_DATA_DIR", t.TempDir())
	t.Setenv("GOPROXY", "off")
	got := execute(t, exec.Command("../binder/install-kernels"))
	if got.succeeded(t); !strings.Contains(got.stderr, "gophernotes could not be installed") || strings.Contains(got.stderr, "trusted") {
		t.Errorf("the warnings were:\n%s", got.stderr)
	}
	kernels := execute(t, exec.Command("jupyter", "kernelspec", "list")).succeeded(t)
	if !strings.Contains(kernels, "kernels/fusepath") || strings.Contains(kernels, "kernels/gophernotes") {
		t.Errorf("Jupyter lists:\n%s", kernels)
	}
}

func TestJupyterGophernotesIsRefusedANewerGo(t *testing.T) {
	bin := t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "go"), []byte("#!/bin/sh\necho go1.27.1\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	if got := execute(t, exec.Command("../binder/install-gophernotes")); got.status == 0 || !strings.Contains(got.stderr, "needs Go 1.26") {
		t.Errorf("got %+v", got)
	}
}

func TestJupyterInTheBrowser(t *testing.T) {
	useFreshJupyter(t)
	for _, frontend := range []string{"lab", "notebook"} {
		t.Run(frontend, func(t *testing.T) {
			server := serveJupyter(t, frontend)
			for i, path := range tutorials(t) {
				t.Run(filepath.Base(path), func(t *testing.T) {
					page := server.open(t, readNotebook(t, path).withoutOutputs())
					page.runAll()
					page.await(`[...document.querySelectorAll(".jp-RenderedImage img")].some(img => img.naturalWidth > 300)`)
					if i == 0 {
						moveSliders(page)
					}
				})
			}
			t.Run("untrusted", func(t *testing.T) { showsAStill(server.open(t, readNotebook(t, tutorials(t)[0]))) })
			t.Run("markup", func(t *testing.T) {
				cells := strings.Split(readFile(t, "jupyter/markup.txt"), "\n--\n")
				showsMarkupAsText(server.open(t, notebookOf(t, cells...)), len(cells)-1)
			})
			t.Run("a module and an error", func(t *testing.T) {
				page := server.open(t, notebookOf(t,
					"import \"github.com/google/uuid\"\nuuid.NewSHA1(uuid.NameSpaceDNS, []byte(`python.org`))", `panic("stop")`, "1", "2"))
				if got := page.tryAll(); !strings.Contains(got, "Panic: stop") {
					t.Fatalf("the error was %q", got)
				}
				page.await(`document.querySelector(".jp-OutputArea-executeResult").textContent.includes("886313e1-3b8a-5372-9b90-0c9aee199e5d")`)
				page.await(`[...document.querySelectorAll(".jp-InputPrompt")].map(e => e.textContent).join() === "[1]:,[2]:,[ ]:,[ ]:"`)
			})
		})
	}
}

func moveSliders(page notebookPage) {
	page.await(`document.querySelector(".fusepath-explorer[data-ready]") !== null`)
	const state = `document.querySelector(".fusepath-explorer canvas").toDataURL()`
	// With the kernel gone, only the page itself can redraw.
	page.evaluate(panel + `.sessionContext.shutdown().then(() => { window.stopped = true })`)
	page.await(`window.stopped === true`)
	for _, name := range []string{"lambda2", "lambda1"} {
		slider := ".fusepath-explorer input[name=" + name + "]"
		value := fmt.Sprintf("document.querySelector(%q).valueAsNumber", slider)
		page.evaluate("window.before = " + state + "; window.step = " + value)
		page.do(chromedp.Focus(chromedp.CSS(slider)), chromedp.KeyEvent(kb.ArrowUp+kb.ArrowRight+kb.ArrowUp+kb.ArrowDown))
		page.await(value + " === window.step + 2")
		page.do(chromedp.KeyEvent(strings.Repeat(kb.PageUp, 3)))
		page.await(state + " !== window.before")
	}
}

func showsAStill(page notebookPage) {
	page.await(`[...document.querySelectorAll(".jp-CodeCell")].filter(cell => cell.querySelector(".cm-content").textContent.includes("plotting.Explore"))
		.flatMap(cell => [...cell.querySelectorAll(".jp-OutputArea img")])
		.some(img => img.naturalWidth > 300 && img.offsetWidth > 300)`)
	page.await(`document.querySelector(".fusepath-explorer[data-ready]") === null`)
}

func showsMarkupAsText(page notebookPage, results int) {
	page.runAll()
	page.await(fmt.Sprintf(`document.querySelectorAll(".jp-OutputArea-executeResult").length === %d`, results))
	page.await(`[...document.querySelectorAll(".fusepath-explorer")].every(e => "ready" in e.dataset)`)
	page.await(`document.querySelector(".jp-OutputArea table").textContent.includes("<script>window.ran=1</script>")`)
	page.await(`window.ran === undefined && document.querySelector(".jp-OutputArea blink") === null`)
}
