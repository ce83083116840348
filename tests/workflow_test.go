//go:build external

package tests

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

// A cohortFolder is a working directory for the workflow, with awkwardly named inputs.
type cohortFolder struct {
	dir    string
	inputs []string
}

func newCohortFolder(t *testing.T, program string) cohortFolder {
	c := cohortFolder{dir: t.TempDir()}
	arrays := filepath.Join(c.dir, "my arrays")
	if err := os.Mkdir(arrays, 0o755); err != nil {
		t.Fatal(err)
	}
	c.inputs = []string{
		writeFile(t, arrays, "coriell.tsv", datasets.CoriellTSV()),
		writeFile(t, arrays, `-it's "{a}" $(touch ran) é.bedgraph`, steppedBedGraph(1)),
		writeFile(t, arrays, "last.bedgraph", steppedBedGraph(-1)),
		writeFile(t, arrays, "last.txt", steppedBedGraph(2)),
	}
	slices.Sort(c.inputs)
	config, err := json.Marshal(map[string]string{"inputs": arrays, "fusepath": program, "segment_options": "--sensitivity 2"})
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, c.dir, "config.json", string(config))
	return c
}

func (c cohortFolder) snakemake(t *testing.T, args ...string) outcome {
	t.Helper()
	workflow, err := filepath.Abs("../workflow")
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("snakemake", append([]string{
		"--snakefile", filepath.Join(workflow, "Snakefile"), "--configfile", "config.json", "--profile", filepath.Join(workflow, "profile"),
	}, args...)...)
	cmd.Dir = c.dir
	return execute(t, cmd)
}

func (c cohortFolder) requireSameAsOneCommand(t *testing.T) {
	t.Helper()
	want := fusepath(t, append([]string{"segment", "--sensitivity", "2"}, c.inputs...)...).succeeded(t)
	if got := readFile(t, filepath.Join(c.dir, "results", "cohort.seg")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	requirePNG(t, filepath.Join(c.dir, "results", "heatmap.png"))
	requirePNG(t, filepath.Join(c.dir, "results", "frequencies.png"))
	if slices.Contains(filesIn(t, c.dir), "ran") {
		t.Error("a file's name was run as a command")
	}
}

func writeScript(t *testing.T, dir, name, body string) string {
	t.Helper()
	path := writeFile(t, dir, name, "#!/bin/sh\n"+body)
	if err := os.Chmod(path, 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWorkflowResumesAfterAKilledJob(t *testing.T) {
	t.Setenv("REAL_FUSEPATH", binary(t, "fusepath"))
	// The first job for last.txt is killed with half of its output written.
	c := newCohortFolder(t, writeScript(t, t.TempDir(), "fusepath", `echo "$1" >>calls
case "$*" in *last.txt) if mkdir killed; then echo half >"$5"; kill -KILL $$; fi; esac
exec "$REAL_FUSEPATH" "$@"
`))
	segmentJobs := func() int { return strings.Count(readFile(t, filepath.Join(c.dir, "calls")), "segment") }
	if got := c.snakemake(t, "--cores", "2"); got.status == 0 || segmentJobs() != 4 {
		t.Fatalf("got %+v", got)
	}
	c.snakemake(t, "--cores", "2").succeeded(t)
	if c.requireSameAsOneCommand(t); segmentJobs() != 5 {
		t.Errorf("%d jobs ran for four files and one kill", segmentJobs())
	}

	writeFile(t, filepath.Dir(c.inputs[0]), "last.txt", steppedBedGraph(-0.5))
	c.snakemake(t, "--cores", "2").succeeded(t)
	if c.requireSameAsOneCommand(t); segmentJobs() != 6 {
		t.Errorf("%d jobs have run, after one file changed", segmentJobs())
	}
}

func TestWorkflowInClusterMode(t *testing.T) {
	c := newCohortFolder(t, binary(t, "fusepath"))
	submit := writeScript(t, c.dir, "submit", "echo job >>submitted\nsh \"$1\" >>cluster.log 2>&1 &\necho $!\n")
	// Snakemake 8 moved --cluster into a plugin, which must be installed beside it.
	cluster := []string{"--executor", "cluster-generic", "--cluster-generic-submit-cmd"}
	if version := execute(t, exec.Command("snakemake", "--version")).succeeded(t); strings.HasPrefix(version, "7.") {
		cluster = []string{"--cluster"}
	}
	c.snakemake(t, append(cluster, submit, "--jobs", "4")...).succeeded(t)
	c.requireSameAsOneCommand(t)
	if n := strings.Count(readFile(t, filepath.Join(c.dir, "submitted")), "job"); n != len(c.inputs)+2 {
		t.Errorf("%d jobs were submitted", n)
	}
}
