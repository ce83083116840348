package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

// writeTree makes a folder of files, given as pairs of a path and its content.
func writeTree(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, files[i])), 0o755); err != nil {
			t.Fatal(err)
		}
		writeFile(t, dir, files[i], files[i+1])
	}
	return dir
}

// serveModules returns the settings for a module proxy on disk. It has units
// at two versions, and scale, which needs the second.
func serveModules(t *testing.T) (env []string) {
	t.Helper()
	var files []string
	for _, m := range []struct{ name, version, requires, code string }{
		{"units", "v1.0.0", "", `func Version() int { return 1 }`},
		{"units", "v1.1.0", "", `func Version() int { return 2 }`},
		{"scale", "v1.0.0", "require example.com/units v1.1.0", `import "example.com/units"; func Ten() int { return 10 * units.Version() }`},
	} {
		path := "example.com/" + m.name
		goMod := fmt.Sprintf("module %s\ngo 1.21\n%s\n", path, m.requires)
		var archive bytes.Buffer
		source := writeTree(t, "go.mod", goMod, "code.go", "package "+m.name+"\n"+m.code)
		if err := zip.CreateFromDir(&archive, module.Version{Path: path, Version: m.version}, source); err != nil {
			t.Fatal(err)
		}
		at := path + "/@v/"
		files = append(files, at+m.version+".zip", archive.String(), at+m.version+".mod", goMod,
			at+m.version+".info", fmt.Sprintf(`{"Version": %q}`, m.version), at+"list", m.version)
	}
	return []string{"GOPROXY=file://" + filepath.ToSlash(writeTree(t, files...)), "GOSUMDB=off", "GOPRIVATE=", "GONOPROXY=none",
		"GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw"}
}

func (c *kernelClient) expectPart(code, part string) {
	c.t.Helper()
	if got := transcript(c.run(code)); !strings.Contains(got, part) {
		c.t.Errorf("%s\n--- got:\n%s\n--- want in it:\n%s", code, got, part)
	}
}

func TestKernelFetchesModulesAndExplainsClashes(t *testing.T) {
	t.Parallel()
	const goMod = "module lab\ngo 1.21\nrequire example.com/units v1.0.0\n"
	const units, scale = "import \"example.com/units\"\n", "import \"example.com/scale\"\n"
	c := startCompiler(t, writeTree(t, "go.mod", goMod), serveModules(t)...)
	c.expect(units+"kept := units.Version()\nkept", "execute_result: 1")
	c.expectPart(scale, "cannot import example.com/scale: this needs example.com/units v1.1.0, but v1.0.0 is in use")
	c.expectPart("%require example.com/units@v1.1.0", "then restart the kernel")
	c.expectPart(`import "example.com/absent"`, "cannot import example.com/absent: ")
	c.expect("kept + units.Version()", "execute_result: 2")

	// With no variable to lose, the kernel settles the clash itself.
	c.expect("%reset\n"+units+"units.Version()", "execute_result: 1")
	c.expect(scale+"scale.Ten() + units.Version()", "stderr: Your go.mod asks for example.com/units v1.0.0, but another import needs v1.1.0, "+
		"which is used. A replace line would keep yours.\nexecute_result: 22")
	c.expect("%reset\n%require example.com/units@v1.0.0\n"+units+"units.Version()", "execute_result: 1")
	if files, _ := os.ReadDir(c.process.Dir); len(files) != 1 || readFile(t, filepath.Join(c.process.Dir, "go.mod")) != goMod {
		t.Errorf("the notebook's folder has changed: %v", files)
	}
}

func TestKernelUsesTheFoldersModule(t *testing.T) {
	t.Parallel()
	largeMap := "" // the linker would drop its initialiser, as the import alone does not use it
	for i := range 50 {
		largeMap += fmt.Sprintf(`"%d": 0, `, i)
	}
	dir := writeTree(t,
		"go.mod", "module lab\ngo 1.26\nrequire example.com/units v1.0.0\nreplace example.com/units => ./units\n",
		"units/go.mod", "module example.com/units\ngo 1.21\n",
		"units/units.go", "package units\nvar table = map[string]int{`m`: 100, "+largeMap+"}\nfunc Of(name string) int { return table[name] }",
		"internal/assay/assay.go", "package assay\n// Dose is in mg.\nfunc Dose() int { return 5 }",
		"broken/broken.go", "package broken\nvar n int = `text`",
		"notebooks/empty", "")
	c := startCompiler(t, filepath.Join(dir, "notebooks"))
	c.expect(`import ("example.com/units"; "lab/internal/assay"); dose := assay.Dose(); dose * units.Of("m")`, "execute_result: 500")
	c.expect(`import "github.com/fusepath/fusepath/fusedlasso/graph"; graph.Chain(dose).Len()`, "execute_result: 5")
	c.expect("assay.Dose?", "execute_result: func Dose() int\n\nDose is in mg.")
	c.expectPart(`import "lab/broken"`, "broken.go:2:13: cannot use")

	edited := writeFile(t, dir, "internal/assay/assay.go", "package assay\nfunc Dose() int { return 6 }")
	if err := os.Chtimes(edited, time.Now(), time.Now()); err != nil { // the file system's own clock is coarser
		t.Fatal(err)
	}
	c.expectPart("assay.Dose()", "Package lab/internal/assay has been edited.")
	c.expect("assay.Dose()", "execute_result: 5")
	c.expect("%reset\nimport \"lab/internal/assay\"\nassay.Dose()", "execute_result: 6")
}

// This is not parallel: another test's fork could hold the fresh installer open, and keep it from running.
func TestKernelInstallOutlivesItsInstaller(t *testing.T) {
	dir := t.TempDir()
	installer := filepath.Join(dir, filepath.Base(binary(t, "fusepath-kernel")))
	if err := os.WriteFile(installer, []byte(readFile(t, binary(t, "fusepath-kernel"))), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"install", "--prefix", "a prefix", "--interpret"}, {"install", "--interpret"}, {"install"}} {
		install := exec.Command(installer, args...)
		install.Dir, install.Env = dir, append(os.Environ(), "JUPYTER_DATA_DIR="+filepath.Join(dir, "data"), "GOPROXY=off")
		execute(t, install).succeeded(t)
	}
	if err := os.Remove(installer); err != nil {
		t.Fatal(err)
	}
	for data, notice := range map[string]string{"a prefix/share/jupyter": "installed so", "data": startKernel(t).notice} {
		installed := filepath.Join(dir, data, "kernels", "fusepath")
		var spec struct{ Argv []string }
		if err := json.Unmarshal([]byte(readFile(t, filepath.Join(installed, "kernel.json"))), &spec); err != nil {
			t.Fatal(err)
		}
		c := launchKernel(t, spec.Argv[:len(spec.Argv)-1], t.TempDir())
		if !strings.Contains(c.notice, notice) || notice == "" && c.notice != "" {
			t.Errorf("%s: the notice is %q", data, c.notice)
		}
		c.expect(`import "github.com/fusepath/fusepath/fusedlasso/graph"; graph.Chain(3).Len()`, "execute_result: 3")
		if !strings.HasPrefix(readFile(t, filepath.Join(installed, "logo-64x64.png")), "\x89PNG") {
			t.Error("the logo is not a picture")
		}
	}
}

// awaitEmpty waits for the kernel's files to be gone, which is the last thing that it or its worker does.
func (c *kernelClient) awaitEmpty() {
	c.t.Helper()
	for deadline := time.Now().Add(kernelTimeout); ; time.Sleep(10 * time.Millisecond) {
		if left, _ := os.ReadDir(c.temp); len(left) == 0 {
			return
		} else if time.Now().After(deadline) {
			c.t.Fatalf("%v is still there", left)
		}
	}
}

func TestKernelLeavesNothingWhenItOrItsParentIsKilled(t *testing.T) {
	t.Parallel()
	killed := startCompiler(t, t.TempDir())
	orphan := launchKernel(t, []string{"sh", "-c", `"$0" run "$1"; exit`, binary(t, "fusepath-kernel")}, t.TempDir(), "JPY_PARENT_PID=1")
	for _, c := range []*kernelClient{killed, orphan} {
		c.expect("1", "execute_result: 1")
		if err := c.process.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		c.awaitEmpty()
	}
}
