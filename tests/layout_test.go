package tests

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers are the folders from the top down. A package may import its own layer and those below.
var layers = [][]string{
	{"tools", "tests"},
	{"cmd"},
	{"kernel"},
	{"plotting"},
	{"fusedlasso", "fusedlasso/cgh", "fusedlasso/datasets"},
	{"fusedlasso/trend", "fusedlasso/glm", "fusedlasso/inference"},
	{"fusedlasso/general"},
	{"fusedlasso/graph"},
	{"fusedlasso/onedim", "fusedlasso/flow", "fusedlasso/frame"},
	{"internal"},
}

// layerOf goes by the longest folder that holds the package. A new package beside the solvers needs a place.
func layerOf(t *testing.T, pkg string) int {
	found, longest := -1, ""
	for layer, folders := range layers {
		for _, folder := range folders {
			if holds := pkg == folder || folder != "fusedlasso" && strings.HasPrefix(pkg, folder+"/"); holds && len(folder) > len(longest) {
				found, longest = layer, folder
			}
		}
	}
	if found < 0 {
		t.Errorf("%s is in no layer", pkg)
	}
	return found
}

func TestImportsGoOneWay(t *testing.T) {
	const module = "github.com/fusepath/fusepath/"
	listed := execute(t, exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")).succeeded(t)
	solvers := []string{"onedim", "flow", "graph", "general", "trend", "glm", "inference"}
	checked := 0
	for line := range strings.Lines(listed) {
		names := strings.Fields(line)
		pkg := strings.TrimPrefix(names[0], module)
		for _, name := range names[1:] {
			imported, isOurs := strings.CutPrefix(name, module)
			if !isOurs {
				continue
			}
			if checked++; layerOf(t, imported) < layerOf(t, pkg) {
				t.Errorf("%s imports %s, which lies above it", pkg, imported)
			}
			if slices.Contains(solvers, strings.TrimPrefix(pkg, "fusedlasso/")) && (imported == "fusedlasso/frame" || imported == "internal/table" || imported == "internal/picture") {
				t.Errorf("the solver %s imports %s", pkg, imported)
			}
		}
	}
	if checked == 0 {
		t.Error("go list gave no imports")
	}
}
