//go:build external

package tests

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// panel is the open notebook, in JupyterLab and in Notebook alike. The shell's
// currentWidget follows the focus, which a headless browser's window does not have.
const panel = `[...window.jupyterapp?.shell.widgets("main") ?? []].find(widget => widget.sessionContext)`

// overrides has every cell drawn, and not only those in view, and nothing fetched from outside.
const overrides = `{
	"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
	"@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false}
}`

// A jupyterServer runs JupyterLab or Notebook on loopback.
type jupyterServer struct{ frontend, dir, address, token string }

func serveJupyter(t *testing.T, frontend string) jupyterServer {
	t.Helper()
	port := freePorts(t, 1)[0]
	s := jupyterServer{frontend, t.TempDir(), fmt.Sprint("127.0.0.1:", port), rand.Text()}
	settings, app := t.TempDir(), map[string]string{"lab": "LabApp", "notebook": "JupyterNotebookApp"}[frontend]
	writeFile(t, settings, "overrides.json", overrides)
	server := exec.Command("jupyter", frontend, "--no-browser", "--allow-root", "--log-level=ERROR", "--expose-app-in-browser",
		"--ip=127.0.0.1", fmt.Sprint("--port=", port), "--ServerApp.port_retries=0", "--ServerApp.root_dir="+s.dir,
		"--"+app+".app_settings_dir="+settings, "--LabApp.extension_manager=readonly",
		"--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
	server.Env, server.Stderr = append(os.Environ(), "JUPYTER_TOKEN="+s.token), os.Stderr
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = server.Process.Signal(syscall.SIGTERM), server.Wait() })
	for deadline := time.Now().Add(kernelTimeout); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		if connection, err := net.Dial("tcp", s.address); err == nil {
			connection.Close()
			return s
		}
	}
	t.Fatal("Jupyter did not start")
	return s
}

// A notebookPage is a browser tab that shows a notebook.
type notebookPage struct {
	t   *testing.T
	ctx context.Context
}

func (s jupyterServer) open(t *testing.T, notebook ipynb) notebookPage {
	t.Helper()
	name := rand.Text()
	writeFile(t, s.dir, name+".ipynb", notebook.encode(t))
	route := map[string]string{"lab": "lab/workspaces/" + name + "/tree", "notebook": "notebooks"}[s.frontend]
	page := notebookPage{t, startChromium(t)}
	page.do(chromedp.Navigate(fmt.Sprintf("http://%s/%s/%s.ipynb?token=%s", s.address, route, name, s.token)))
	page.await(panel + `?.sessionContext?.session?.kernel?.status === "idle"`)
	return page
}

func (p notebookPage) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func (p notebookPage) evaluate(script string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](script))
}

func (p notebookPage) await(condition string) {
	p.t.Helper()
	p.t.Logf("awaiting %.200s", condition)
	poll := chromedp.Poll[bool](condition, chromedp.WithPollingInterval(100*time.Millisecond), chromedp.WithPollingTimeout(kernelTimeout))
	if _, err := chromedp.Run(p.ctx, poll); err != nil {
		p.t.Fatalf("waiting for %s: %v", condition, err)
	}
}

// tryAll runs all cells as the menu does, and returns the errors and warnings that they show.
func (p notebookPage) tryAll() string {
	p.t.Helper()
	p.evaluate(`jupyterapp.commands.execute("notebook:run-all-cells").catch(() => {}).then(() => { window.ranAll = true })`)
	p.await(`window.ranAll === true`)
	return evaluated[string](p.ctx, p.t, `[...`+panel+`.model.cells].flatMap(cell => cell.toJSON().outputs ?? [])
		.map(output => output.traceback ?? (output.name === "stderr" ? output.text : "")).join("")`)
}

func (p notebookPage) runAll() {
	p.t.Helper()
	if failure := p.tryAll(); failure != "" {
		p.t.Fatal(failure)
	}
}

func (n ipynb) withoutOutputs() ipynb {
	for _, cell := range n.Cells {
		if cell["cell_type"] == "code" {
			cell["outputs"], cell["execution_count"] = []any{}, nil
		}
	}
	return n
}

func notebookOf(t *testing.T, cells ...string) ipynb {
	t.Helper()
	notebook := readNotebook(t, tutorials(t)[0])
	notebook.Cells = nil
	for i, code := range cells {
		notebook.Cells = append(notebook.Cells, object{"cell_type": "code", "id": fmt.Sprint(i), "metadata": object{}, "source": code})
	}
	return notebook.withoutOutputs()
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
