package interpreted

import (
	"strings"
	"testing"
)

const assistSetup = `import ("fmt"; "gonum.org/v1/gonum/mat"; "github.com/fusepath/fusepath/fusedlasso/graph")
type inner struct{ depth int }
type outer struct { inner; Name string }
func (o *outer) describe() string { return o.Name }
things := []outer{}
matrix := mat.NewDense(1, 1, nil)
g := graph.Chain(2)`

func TestComplete(t *testing.T) {
	n := newNotebook(t)
	n.run(t.Context(), assistSetup)
	for code, want := range map[string]string{
		"mat":                           "mat matrix",
		"x := le":                       "len",
		"fmt.Sprintl":                   "Sprintln",
		"fmt.Println(matrix.RawRow":     "RawRowView",
		"matrix.T().Di":                 "Dims",
		"matrix.capR":                   "",
		"things[len(things)-1].de":      "depth describe",
		"graph.Grid(2, 2).Edg":          "Edges",
		"h := graph.Chain(3)\nh.Weig":   "Weights",
		"unknown.":                      "",
		").":                            "",
		`import "fusedlasso/gra`:        "github.com/fusepath/fusepath/fusedlasso/graph",
		"import (\n\t\"fmt\"\n\t\"strc": "strconv",
	} {
		if matches, _ := n.Complete(code, len(code)); strings.Join(matches, " ") != want {
			t.Errorf("%q: got %q, want %q", code, matches, want)
		}
	}
}

func TestInspect(t *testing.T) {
	n := newNotebook(t)
	n.run(t.Context(), assistSetup)
	for code, want := range map[string]string{ // | is the cursor
		"graph.Gr|id(2, 2)":     "func Grid(rows, cols int) *Graph\n\nGrid ",
		"graph.Grid(len(x), 2|": "func Grid(rows, cols int)",
		"g.Edges|":              "func (g *Graph) Edges() [][2]int\n\nEdges ",
		"g|":                    "var g *graph.Graph\n\ntype Graph struct",
		"graph|":                "Package graph",
		"matrix.At(|)":          "func (m *Dense) At(i, j int) float64",
		"things|":               "var things []outer",
	} {
		if got := n.Inspect(strings.Replace(code, "|", "", 1), strings.Index(code, "|")); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", code, got, want)
		}
	}
	if got := n.Inspect("nothing", 3); got != "" {
		t.Errorf("an unknown name gave %q", got)
	}
}
