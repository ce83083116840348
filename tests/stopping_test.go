//go:build unix

package tests

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// manySegments is a profile whose fit at lambda2 = 0 prints far more than a pipe holds.
func manySegments(t *testing.T) string {
	var table strings.Builder
	table.WriteString("chromosome\tposition\tvalue\n")
	for i := range 20_000 {
		fmt.Fprintf(&table, "1\t%d\t%.3f\n", 1000*(i+1), float64(i*i%997)/997-0.5)
	}
	return writeFile(t, t.TempDir(), "profile.tsv", table.String())
}

// twoOutputs are commands that print much, and write old.png and one more file.
func twoOutputs(t *testing.T) map[string][]string {
	input := manySegments(t)
	return map[string][]string{
		"fit":     {"fit", input, "-y", "value", "--lambda2", "0.1", "--plot", "old.png", "--save-path", "new"},
		"segment": {"segment", input, "--lambda2", "0", "--heatmap", "old.png", "--report", "new"},
	}
}

// startBlocked runs a command in a folder with old.png, and returns once it is
// printing. It cannot finish until its output is read or closed.
func startBlocked(t *testing.T, name string, args ...string) (cmd *exec.Cmd, stdout io.ReadCloser, stderr *bytes.Buffer) {
	t.Helper()
	cmd, stderr = exec.CommandContext(t.Context(), name, args...), &bytes.Buffer{}
	cmd.Dir, cmd.Stderr = t.TempDir(), stderr
	writeFile(t, cmd.Dir, "old.png", "old")
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	if _, err := stdout.Read(make([]byte, 1)); err != nil {
		t.Fatal(cmd.Wait(), stderr)
	}
	return cmd, stdout, stderr
}

func wantFolder(t *testing.T, cmd *exec.Cmd, status int, replaced bool, names ...string) {
	t.Helper()
	_ = cmd.Wait()
	var got []string
	entries, _ := os.ReadDir(cmd.Dir)
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	isOld := readFile(t, filepath.Join(cmd.Dir, "old.png")) == "old"
	if cmd.ProcessState.ExitCode() != status || !slices.Equal(got, names) || isOld == replaced {
		t.Errorf("%v; the folder has %q; old.png is as it was: %v\n%s", cmd.ProcessState, got, isOld, cmd.Stderr)
	}
}

func TestASignalEndsBlockedWorkAndLeavesTheFolder(t *testing.T) {
	// Under nohup the commands would inherit a deaf ear; a handler is not inherited.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	for name, args := range twoOutputs(t) {
		for _, signals := range [][]os.Signal{{os.Interrupt}, {os.Interrupt, os.Interrupt}, {syscall.SIGTERM}, {syscall.SIGHUP}} {
			t.Run(fmt.Sprint(name, signals), func(t *testing.T) {
				cmd, _, _ := startBlocked(t, binary(t, "fusepath"), args...)
				for _, s := range signals {
					_ = cmd.Process.Signal(s) // a second may come too late
				}
				wantFolder(t, cmd, 130, false, "old.png")
			})
		}
	}
}

func TestNohupIsRespected(t *testing.T) {
	cmd, stdout, _ := startBlocked(t, "nohup", append([]string{binary(t, "fusepath")}, twoOutputs(t)["fit"]...)...)
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, stdout)
	wantFolder(t, cmd, 0, true, "new", "old.png")
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	commands := twoOutputs(t)
	commands["named"] = append(slices.Clone(commands["segment"]), "-o", "/dev/stdout")
	for name, args := range commands {
		t.Run(name, func(t *testing.T) {
			cmd, stdout, _ := startBlocked(t, binary(t, "fusepath"), args...)
			stdout.Close()
			wantFolder(t, cmd, 0, true, "new", "old.png")
		})
	}
}

func TestAClosedPipeQuietlyEndsACommandWithNoFiles(t *testing.T) {
	cmd, stdout, stderr := startBlocked(t, binary(t, "fusepath"), "segment", manySegments(t), "--lambda2", "0")
	stdout.Close()
	if wantFolder(t, cmd, 141, false, "old.png"); strings.Contains(stderr.String(), "pipe") {
		t.Errorf("got %q", stderr)
	}
}
