package kernel

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/kernel/internal/special"
)

const assistSetup = `import ("gonum.org/v1/gonum/mat"; "github.com/fusepath/fusepath/fusedlasso/frame"; "github.com/fusepath/fusepath/fusedlasso/graph")
type inner struct{ depth int }
type outer struct { inner; Name string }
func (o *outer) describe() string { return o.Name }
// twice doubles.
func twice(n int) int { return 2 * n }
things := []outer{}
matrix := mat.NewDense(1, 1, nil)
g := graph.Chain(2)
sales, _ := frame.New("price", []float64{1}, "Profit margin", []float64{2})
costs := map[string][]float64{"parts": nil}
var none *frame.Frame`

func TestAssist(t *testing.T) {
	t.Parallel()
	eachWay(t, bothWays, func(t *testing.T, n *notebook, way string) {
		n.expect(assistSetup, "")
		checkCompletions(t, n)
		checkInspections(t, n, way)
	})
}

func checkCompletions(t *testing.T, n *notebook) {
	for code, want := range map[string]string{
		"mat":                                    "mat:package matrix:*mat.Dense",
		"x := le":                                "len:function",
		"fmt.Sprintl":                            "Sprintln:function",
		"fmt.Println(matrix.RawRow":              "RawRowView:function",
		"matrix.T().Di":                          "Dims:function",
		"matrix.capR":                            "",
		"things[len(things)-1].de":               "depth:int describe:function",
		"h := graph.Chain(3)\nh.Weig":            "Weights:function",
		"!ls\nh := 3.0\nh":                       "h:float64",
		"for _, one := range things {\n\tone.Na": "Name:string",
		"for i := 0; i < 2; i++ { if thi":        "things:[]outer",
		"func f(count int) { _ = cou":            "count:int",
		"func (o outer) f() { o.Na":              "Name:string",
		"graph.Options{MaxL":                     "MaxLambda2:float64",
		"[]outer{{Name: `a`, ":                   "inner:inner",
		"outer{Name: twi":                        "twice:function",
		"unknown.":                               "",
		").":                                     "",
		`sales.Floats("pr`:                       "price:column Profit margin:column",
		`twice("p`:                               "parts:column price:column Profit margin:column",
		`import "fusedlasso/gra`:                 "github.com/fusepath/fusepath/fusedlasso/graph:package",
		"import (\n\t\"fmt\"\n\t\"strc":          "strconv:package",
		"%re":                                    "%require:magic %reset:magic",
	} {
		matches, _ := special.Complete(n, code, len(code))
		var got []string
		for _, m := range matches {
			got = append(got, fmt.Sprint(m.Text, ":", m.Type))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", code, got, want)
		}
	}
}

func checkInspections(t *testing.T, n *notebook, way string) {
	wants := map[string]string{ // | is the cursor
		"graph.Gr|id(2, 2)":     "func Grid(rows, cols int) *Graph\n\nGrid ",
		"graph.Grid(len(x), 2|": "func Grid(rows, cols int)",
		"g.Edges|":              "func (g *Graph) Edges() [][2]int\n\nEdges ",
		"g|":                    "var g *graph.Graph\n\ntype Graph struct",
		"graph|":                "Package graph",
		"graph.Options{|":       "type Options struct {\n\t// ",
		"matrix.At(|)":          "func (m *Dense) At(i, j int) float64",
		"things|":               "var things []outer",
	}
	if way == compiler {
		wants["strings.ToUpper(|"] = "func ToUpper(s string) string\n\nToUpper returns s with all Unicode letters"
		wants["graph.Options{MaxLambda2|: 1}"] = "field MaxLambda2 float64\n\n"
		wants["twice|"] = "func twice(n int) int\n\ntwice doubles."
	}
	for code, want := range wants {
		if got := special.Inspect(n, strings.Replace(code, "|", "", 1), strings.Index(code, "|")); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", code, got, want)
		}
	}
	if got := special.Inspect(n, "nothing", 3); got != "" {
		t.Errorf("an unknown name gave %q", got)
	}
}
