//go:build external

package tests

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// debianPython has Debian's Jupyter, which the first python3 on PATH may not.
const debianPython = "/usr/bin/python3"

// useFreshJupyter points Jupyter at empty directories, and installs the kernel there.
func useFreshJupyter(t *testing.T) {
	t.Helper()
	for _, name := range []string{"JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"} {
		t.Setenv(name, t.TempDir())
	}
	execute(t, exec.Command(binary(t, "fusepath-kernel"), "install")).succeeded(t)
}

func TestJupyterConformance(t *testing.T) {
	useFreshJupyter(t)
	got := execute(t, exec.Command(debianPython, "-B", "jupyter/test_conformance.py", "-v"))
	got.succeeded(t)
	t.Log(got.stderr)
}

func TestJupyterExecutesTheTutorials(t *testing.T) {
	useFreshJupyter(t)
	for _, path := range tutorials(t) {
		dir := t.TempDir()
		copied := writeFile(t, dir, "tutorial.ipynb", readFile(t, path))
		execute(t, exec.Command(debianPython, "-m", "nbconvert", "--to=notebook", "--execute", "--inplace", copied)).succeeded(t)
		readNotebook(t, copied).compare(t, readNotebook(t, path))
	}
}

func TestJupyterFindsTheNotebooksValid(t *testing.T) {
	const validate = "import nbformat, sys\nfor path in sys.argv[1:]: nbformat.validate(nbformat.read(path, 4))"
	paths, _ := filepath.Glob("../notebooks/*.ipynb")
	execute(t, exec.Command(debianPython, append([]string{"-c", validate}, paths...)...)).succeeded(t)
}

func TestJupyterOnBinderSurvivesWithoutGophernotes(t *testing.T) {
	useFreshJupyter(t)
	t.Setenv("JUPYTER_DATA_DIR", t.TempDir())
	t.Setenv("GOPROXY", "off")
	got := execute(t, exec.Command("../binder/install-kernels"))
	if got.succeeded(t); !strings.Contains(got.stderr, "gophernotes could not be installed") {
		t.Errorf("there was no warning:\n%s", got.stderr)
	}
	kernels := execute(t, exec.Command(debianPython, "-m", "jupyter_client.kernelspecapp", "list")).succeeded(t)
	if !strings.Contains(kernels, "kernels/fusepath") || strings.Contains(kernels, "kernels/gophernotes") {
		t.Errorf("Jupyter lists:\n%s", kernels)
	}
}

func TestJupyterInTheBrowser(t *testing.T) {
	page := runInBrowser(t, readNotebook(t, tutorials(t)[0]))
	page.await(`[...document.querySelectorAll(".output_png img")].some(img => img.naturalWidth > 300)`)
	page.await(`document.querySelector(".fusepath-explorer[data-ready]") !== null`)

	const state = `(explorer => [explorer.querySelector("output[name=summary]").textContent,
		explorer.querySelector("canvas").toDataURL()])(document.querySelector(".fusepath-explorer"))`
	// With the kernel gone, only the page itself can redraw.
	page.do(chromedp.Evaluate[chromedp.Void](`Jupyter.notebook.session.delete(() => { window.stopped = true })`))
	page.await(`window.stopped === true`)
	page.do(chromedp.Evaluate[chromedp.Void](`document.querySelectorAll(".modal, .modal-backdrop").forEach(e => e.remove())`))
	for _, slider := range []string{"lambda2", "lambda1"} {
		page.do(chromedp.Evaluate[chromedp.Void]("window.before = " + state))
		page.do(chromedp.SendKeys(chromedp.CSS(".fusepath-explorer input[name="+slider+"]"), strings.Repeat(kb.PageUp, 3)))
		page.await(state + ".every((now, i) => now !== window.before[i])")
	}
}

func TestJupyterShowsAStillUntilTheNotebookIsTrusted(t *testing.T) {
	page := openInBrowser(t, readNotebook(t, tutorials(t)[0]))
	page.await(`Jupyter.notebook.get_cells().filter(cell => cell.get_text().startsWith("plotting.Explore"))
		.flatMap(cell => [...cell.element[0].querySelectorAll(".output img")])
		.some(img => img.naturalWidth > 300 && img.offsetWidth > 300)`)
	page.await(`document.querySelector(".fusepath-explorer[data-ready]") === null`)
}

func TestJupyterShowsMarkupInNamesAsText(t *testing.T) {
	notebook := readNotebook(t, tutorials(t)[0])
	notebook.Cells = nil
	cells := strings.Split(readFile(t, "jupyter/markup.txt"), "\n--\n")
	for i, code := range cells {
		notebook.Cells = append(notebook.Cells, object{"cell_type": "code", "id": fmt.Sprint(i), "metadata": object{}, "source": code})
	}
	page := runInBrowser(t, notebook)
	page.await(fmt.Sprintf(`document.querySelectorAll(".output_result").length === %d`, len(cells)-1))
	page.await(`[...document.querySelectorAll(".fusepath-explorer")].every(e => "ready" in e.dataset)`)
	page.await(`document.querySelector(".output_html table").textContent.includes("<script>window.ran=1</script>")`)
	page.await(`window.ran === undefined && document.querySelector(".output blink") === null`)
}

// A notebookPage is a browser tab that shows a notebook.
type notebookPage struct {
	t   *testing.T
	ctx context.Context
}

func (p notebookPage) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func (p notebookPage) await(condition string) {
	p.t.Helper()
	poll := chromedp.Poll[bool](condition, chromedp.WithPollingInterval(50*time.Millisecond), chromedp.WithPollingTimeout(kernelTimeout))
	if _, err := chromedp.Run(p.ctx, poll); err != nil {
		p.t.Fatalf("waiting for %s: %v", condition, err)
	}
}

func openInBrowser(t *testing.T, notebook ipynb) notebookPage {
	t.Helper()
	page := notebookPage{t, startChromium(t)}
	page.do(chromedp.Navigate(serveNotebook(t, notebook)))
	page.await(`Boolean(window.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply.status)`)
	return page
}

// runInBrowser opens a notebook without its outputs, and runs it from the menu.
func runInBrowser(t *testing.T, notebook ipynb) notebookPage {
	t.Helper()
	for _, cell := range notebook.Cells {
		if cell["cell_type"] == "code" {
			cell["outputs"], cell["execution_count"] = []any{}, nil
		}
	}
	page := openInBrowser(t, notebook)
	page.do(chromedp.Click(chromedp.CSS("#celllink")), chromedp.Click(chromedp.CSS("#run_all_cells a")))
	page.await(`Jupyter.notebook.get_cells().every(cell => cell.cell_type !== "code" || !cell.get_text() ||
		cell.input_prompt_number > 0) || document.querySelector(".output_error") !== null`)
	failure, err := chromedp.Run(page.ctx, chromedp.Evaluate[string](`document.querySelector(".output_error")?.textContent ?? ""`))
	if err != nil || failure != "" {
		t.Fatal(failure, err)
	}
	return page
}

func startChromium(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.WindowSize(1280, 1000), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), // the page must need no network
	)...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return ctx
}

// serveNotebook starts Jupyter on loopback, and returns the notebook's address.
func serveNotebook(t *testing.T, notebook ipynb) string {
	t.Helper()
	useFreshJupyter(t)
	dir, port, token := t.TempDir(), freePorts(t, 1)[0], rand.Text()
	writeFile(t, dir, "test.ipynb", notebook.encode(t))
	server := exec.Command(debianPython, "-m", "notebook", "--no-browser", "--allow-root", "--log-level=WARN",
		"--ip=127.0.0.1", fmt.Sprint("--port=", port), "--port-retries=0", "--notebook-dir="+dir)
	server.Env, server.Stderr = append(os.Environ(), "JUPYTER_TOKEN="+token, "PYDEVD_DISABLE_FILE_VALIDATION=1"), os.Stderr
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = server.Process.Signal(syscall.SIGTERM), server.Wait() })
	address := fmt.Sprint("127.0.0.1:", port)
	for deadline := time.Now().Add(kernelTimeout); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address); err == nil {
			connection.Close()
			return "http://" + address + "/notebooks/test.ipynb?token=" + token
		}
	}
	t.Fatal("Jupyter did not start")
	return ""
}
