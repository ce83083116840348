//go:build external

package tests

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// cnvkitExamples is where Debian's package keeps its real .cnr files.
const cnvkitExamples = "/usr/share/doc/cnvkit/examples/test/formats"

func cnvkit(t *testing.T, args ...string) {
	t.Helper()
	execute(t, exec.Command("cnvkit", args...)).succeeded(t)
}

func columnOf(t *testing.T, path, name string) []float64 {
	t.Helper()
	f, err := frame.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	values, err := f.Floats(name)
	if err != nil || len(values) == 0 {
		t.Fatalf("%s: %d values, %v", path, len(values), err)
	}
	return values
}

// requireSameColumns compares columns, given as pairs of names. The last pair
// is the mean, of which CNVkit writes six digits.
func requireSameColumns(t *testing.T, ours, theirs string, names ...string) {
	t.Helper()
	for i := 0; i < len(names); i += 2 {
		same := func(a, b float64) bool { return a == b || i == len(names)-2 && math.Abs(a-b) <= 1e-5*math.Abs(a) }
		if a, b := columnOf(t, ours, names[i]), columnOf(t, theirs, names[i+1]); !slices.EqualFunc(a, b, same) {
			t.Errorf("%s: ours %v, CNVkit's %v", names[i], a, b)
		}
	}
}

func TestCNVkitReadsOurFiles(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	for _, format := range []string{"cns", "seg"} {
		fusepath(t, "segment", filepath.Join(cnvkitExamples, "p2-20_1.cnr"), "-o", in("ours."+format)).succeeded(t)
	}
	cnsColumns := []string{"start", "start", "end", "end", "probes", "probes", "log2", "log2"}

	cnvkit(t, "call", in("ours.cns"), "--drop-low-coverage", "-o", in("called.cns"))
	requireSameColumns(t, in("ours.cns"), in("called.cns"), cnsColumns...)
	if copies := columnOf(t, in("called.cns"), "cn"); !slices.Contains(copies, 1) || !slices.Contains(copies, 2) {
		t.Errorf("CNVkit called %v", copies)
	}
	// Each direction converts the coordinates, so each checks our conventions against CNVkit's.
	cnvkit(t, "export", "seg", in("ours.cns"), "-o", in("exported.seg"))
	requireSameColumns(t, in("ours.seg"), in("exported.seg"), "loc.start", "loc.start", "loc.end", "loc.end", "num.mark", "num.mark", "seg.mean", "seg.mean")
	cnvkit(t, "import-seg", in("ours.seg"), "-d", dir)
	requireSameColumns(t, in("ours.cns"), in("p2-20_1.cns"), cnsColumns...)
}

func TestCNVkitReadsAnArray(t *testing.T) {
	dir := t.TempDir()
	cns, bed := filepath.Join(dir, "ours.cns"), filepath.Join(dir, "theirs.bed")
	fusepath(t, "segment", "--example", "coriell", "--sample", "Coriell.05296", "-o", cns).succeeded(t)
	cnvkit(t, "export", "bed", cns, "--show", "all", "-o", bed)
	requireSameColumns(t, cns, bed, "start", "column2", "end", "column3")
}

func TestCNVkitExamplesAreNotConfetti(t *testing.T) {
	// One and a half times the segments that DNAcopy's CBS finds in each.
	for name, most := range map[string]int{"amplicon.cnr": 40, "p2-20_1.cnr": 75, "p2-20_2.cnr": 85, "wgs-chr17.cnr": 64} {
		out := filepath.Join(t.TempDir(), "out.seg")
		fusepath(t, "segment", filepath.Join(cnvkitExamples, name), "-o", out).succeeded(t)
		starts, ends := columnOf(t, out, "loc.start"), columnOf(t, out, "loc.end")
		n := len(starts)
		for i := 1; i < len(starts); i++ {
			if starts[i]-ends[i-1] > 3e6 { // no segment may cross such a gap, though those of CBS do
				n--
			}
		}
		if n > most || n < most/3 {
			t.Errorf("%s: %d segments", name, n)
		}
	}
}
