package fusedlasso_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

var towns = parse("town,rate/Ayr,0/Bath,8/New York,2/NA,6")

func TestEveryFormOfEdgesGivesTheSameFit(t *testing.T) {
	pairs := [][2]int{{0, 2}, {1, 3}}
	for _, c := range []struct {
		edges any
		opt   options
		notes []string
	}{
		{edges: pairs},
		{edges: must(graph.New(4, pairs))},
		{edges: [][2]int{{1, 3}, {2, 4}}, opt: options{OneBased: true}},
		{edges: [][2]string{{"Ayr", "New York"}, {"Bath", "NA"}}},
		{edges: map[string]any{"source": []float64{0, 1, 0}, "target": []int{2, 3, 1}, "Weight": []int{1, 1, 0}}},
		{edges: parse("km,a,b/1,Ayr,New York/1,Bath,NA"), opt: options{From: "a", To: "b", EdgeWeights: "km", Node: "town"}},
		{edges: file(t, "a,b,km/Ayr,New York,7/Bath,NA,9"), notes: []string{`to use "km", set Options.EdgeWeights`}},
		{edges: file(t, "from;to/Ayr;New York/Bath;NA")},
		{edges: file(t, "Ayr,New York/Bath,NA")},
		{edges: file(t, "Ayr\tNew York\t0.5/Bath\tNA\t1/New York\tAyr\t0.5"), notes: []string{"third column", "1 of 2 edges are listed both ways"}},
		{edges: file(t, ",a,b/1,Ayr,New York/2,Bath,NA")},
		{edges: file(t, "AYR,new york,by rail/Bath,NA,by road")},
		{edges: [][2]string{{"0.0", "2.0"}, {"1", "3"}}},
		{edges: file(t, "# a graph/0 2/1 3")},
		{edges: file(t, "edges/0,2/1,3"), notes: []string{"title"}},
		{edges: file(t, "1,3/2,4"), notes: []string{"count rows from 1"}},
	} {
		c.opt.Lambda2 = 0.5
		fit, err := fusedlasso.FitGraph(towns, "", c.edges, c.opt)
		if err != nil || !isClose(fit.Fitted(), []float64{0.5, 7.5, 1.5, 6.5}) {
			t.Errorf("%v: got %v, %v", c.edges, fit.Fitted(), err)
			continue
		}
		wantNotes(t, fit, c.notes...)
	}
}

func TestGraphResultsUseNames(t *testing.T) {
	fit := must(fusedlasso.FitGraph(towns, "rate", parse("from,to/Ayr,New York"), options{Lambda2: 2}))
	wantCSV(t, fit.Segments(), "segment,first,last,size,value,mean/0,Ayr,New York,2,1,1/1,Bath,Bath,1,8,8/2,NA,NA,1,6,6")
	wantCSV(t, must(fit.Events().Drop("first", "second")), "lambda2,kind,first_size,second_size/1,fuse,1,1")
}

func TestNumbersInEdgesMayBeNames(t *testing.T) {
	fit := must(fusedlasso.FitGraph(parse("id,y/2,0/0,2/1,9"), "y", parse("a,b/2,0"), options{Lambda2: 5}))
	wantClose(t, fit.Fitted(), []float64{1, 1, 9})
	wantNotes(t, fit, `matched with column "id"`, "no edge reaches 1 row")

	fit = must(fusedlasso.FitGraph(parse("fips,y/01001,0/01003,2"), "y", parse("a,b/01001,01003"), options{Lambda2: 5}))
	wantCSV(t, fit.Coefficients(), "name,coefficient,segment/01001,1,0/01003,1,0")

	fit = must(fusedlasso.FitGraph(parse("id,y/1.10,0/1.1,2/1.2,4"), "y", [][2]string{{"1.10", "1.2"}}, options{Lambda2: 5}))
	wantCSV(t, must(fit.Table().Select("id", "segment")), "id,segment/1.10,0/1.1,1/1.2,0")

	fit = must(fusedlasso.FitGraph(towns, "", parse("a,b/1,2"), options{Lambda2: 9}))
	wantClose(t, fit.Fitted(), []float64{0, 5, 5, 6})
	wantNotes(t, fit, "if they count from 1, set Options.OneBased")
}

func TestLikeNamesMatchOnlyIfUnique(t *testing.T) {
	data := parse("gène,y/Zürich,0/ab,2/AB,4")
	fit := must(fusedlasso.FitGraph(data, "y", [][2]string{{"Zu\u0308rich", "AB"}}, options{Node: "ge\u0300ne", Lambda2: 5}))
	wantClose(t, fit.Fitted(), []float64{2, 2, 2})
	refusal(t, `there is no "Ab"`)(fusedlasso.FitGraph(data, "y", [][2]string{{"Zürich", "Ab"}}))
}

func TestBadEdgesAreNamed(t *testing.T) {
	for want, edges := range map[string]any{
		"the edges are nil":  nil,
		"3 nodes for 4 rows": graph.Chain(3),
		"edge 1":             [][2]int{{0, 1}, {1, 4}},
		`line 2: "4" is not a row number from 0 to 3`:    file(t, "0 1/1 4"),
		`line 3: there is no "Bth" in column "town"`:     file(t, "from,to/Ayr,Bath/Ayr,Bth"),
		`line 1: there is no "Bth" in column "town"`:     file(t, "Ayr,Bth/Bath,NA"),
		`no column of the data has a node "p"`:           parse("from,to/p,q"),
		"line 2: the weight is -1":                       parse("from,to,weight/0,1,-1"),
		"row 0 (counting from 0): the weight is NA":      [][]float64{{0, 1, nan}},
		`line 3, column "weight": "far" is not a number`: parse("from,to,weight/0,1,1/0,2,far/1,2,1"),
		"needs two columns":                              []int{1, 2},
		"absent.csv":                                     "absent.csv",
	} {
		refusal(t, want)(fusedlasso.FitGraph(towns, "rate", edges))
	}
	refusal(t, `line 3, column "town": an earlier row is called "a"`)(fusedlasso.FitGraph(parse("town,y/a,1/a,2/b,3"), "y", parse("from,to/a,b")))
}

func TestAChainWithGapsIsTheSameAsAGraph(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		y := make([]float64, 20)
		for i := range y {
			if y[i] = random.NormFloat64(); i != 9 && random.IntN(2) == 0 {
				y[i] = nan
			}
		}
		opt := options{Lambda1: 0.1, Lambda2: random.Float64()}
		wantClose(t, must(fusedlasso.FitGraph(y, "", graph.Chain(20), opt)).Fitted(), must(fusedlasso.Fit1D(y, "", opt)).Fitted())
	}
}

func TestMissingNodes(t *testing.T) {
	opt := options{Lambda2: 1}
	bridged := must(fusedlasso.FitGraph([]float64{0, nan, 9}, "", [][]float64{{0, 1, 3}, {1, 2, 2}}, opt))
	wantClose(t, bridged.Fitted(), []float64{2, nan, 7})
	hub := must(fusedlasso.FitGraph([]float64{nan, 1, 2, 3}, "", [][2]int{{0, 1}, {0, 2}, {0, 3}}, opt))
	wantClose(t, hub.Fitted(), []float64{nan, 1, 2, 3})
}

func TestAnApproximatePathSaysSoEverywhere(t *testing.T) {
	y, _ := datasets.Picture(12, 1)
	for _, size := range []int{0, 2} {
		fit := must(must(fusedlasso.FitGraph(y, "", graph.Grid(12, 12), options{MaxSplitSize: size})).At(0, 0.3))
		says := []bool{fit.Approximate(), strings.Contains(fit.String(), "Approximate"), strings.Contains(fit.HTML(), "Approximate")}
		for _, f := range []*frame.Frame{fit.Table(), fit.Segments(), fit.Coefficients(), fit.Events()} {
			says = append(says, slices.Contains(f.Names(), "approximate"))
		}
		if slices.Contains(says, size == 0) {
			t.Errorf("MaxSplitSize %d: %v", size, says)
		}
	}
}

func TestAShortPathIsNeverExtrapolated(t *testing.T) {
	y, _ := datasets.Picture(12, 1)
	fit := must(fusedlasso.FitGraph(y, "", graph.Grid(12, 12), options{MaxLambda2: 0.02}))
	wantNotes(t, fit, "least at the end of the path")
	refusal(t, "0.02")(fit.At(0, 1))
}

func TestMatricesAndGALFiles(t *testing.T) {
	nodes := parse("id,y/a,0/b,8/c,2/d,6")
	for _, edges := range []any{
		[][]int{{0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}, {0, 1, 0, 0}},
		[][]int{{1, 0, 1, 0}, {0, 1, 0, 1}, {0, 0, 1, 0}, {0, 0, 0, 1}},
		file(t, "0 0 1 0/0 0 0 1/1 0 0 0/0 1 0 0"),
		file(t, "id,a,c,b,d/a,0,1,0,0/c,1,0,0,0/b,0,0,0,1/d,0,0,1,0"),
		file(t, ",d,c,b,a/a,,1,,/b,1,,,/c,,,,1/d,,,1,"),
		file(t, "a,c,town,b,d,note/0,1,a,0,0,x/1,0,c,0,0,x/0,0,b,0,1,y/0,0,d,1,0,z"),
		file(t, "a,c,b,d/0,1,0,0/1,0,0,0/0,0,0,1/0,0,1,0"),
		file(t, ",0,1,2,3/0,0,0,1,0/1,0,0,0,1/2,1,0,0,0/3,0,1,0,0"),
		file(t, "1,2,3,4/0,0,1,0/0,0,0,1/1,0,0,0/0,1,0,0"),
		file(t, `"","V1","V2","V3","V4"/"1",0,0,1,0/"2",0,0,0,1/"3",1,0,0,0/"4",0,1,0,0`),
		file(t, "4/1 1/3/2 1/4/3 1/1/4 1/2"),
		file(t, "\ufeff0 5 map id\r/a 1\r/c\r/e 0\r/\r/b 1\r/d\r/c 1\r/a\r/d 1\r/b\r"),
	} {
		fit, err := fusedlasso.FitGraph(nodes, "y", edges, options{Lambda2: 0.5})
		if err != nil || !isClose(fit.Fitted(), []float64{0.5, 7.5, 1.5, 6.5}) {
			t.Errorf("%v: got %v, %v", edges, fit.Fitted(), err)
		}
	}
	refusal(t, "3 x 3 adjacency matrix without names, but there are 4")(fusedlasso.FitGraph(nodes, "y", [][]int{{0, 1, 0}, {1, 0, 1}, {0, 1, 0}}))
	refusal(t, `line 3, column "a": "one" is not a number`)(fusedlasso.FitGraph(nodes, "y", file(t, "id,a,b,c,d/a,0,1,0,0/b,one,0,0,0/c,0,0,0,1/d,0,0,1,0")))
	short := filepath.Join(t.TempDir(), "map.gal")
	if err := os.WriteFile(short, []byte("4\na 2\nc\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	refusal(t, `map.gal: line 3: "a" should have 2 neighbours, and has 1`)(fusedlasso.FitGraph(nodes, "y", short))
	triangle := [][]int{{1, 2, 1}, {0, 1, 1}, {2, 0, 1}}
	if g := must(fusedlasso.FitGraph(nodes, "y", triangle)).Graph(); len(g.Edges()) != 3 {
		t.Errorf("three weighted edges gave a %v", g)
	}
}

func TestALargeGraphHasAPathOnlyOnRequest(t *testing.T) {
	y, _ := datasets.Picture(40, 1)
	reports := 0
	fit := must(fusedlasso.FitGraph(y, "", graph.Grid(40, 40), options{Lambda1: 0.1, Lambda2: 0.3, Progress: func(float64) { reports++ }}))
	path := fit.Path().(*graph.Path)
	wantClose(t, fit.Values(), must(path.At(0.1, 0.3)))
	wantClose(t, []float64{float64(fit.DF()), fit.RSS()}, []float64{float64(must(path.DF(0.1, 0.3))), must(path.RSS(0.1, 0.3))})
	if reports > 0 || fit.Path() != any(path) {
		t.Errorf("the path was computed early (%d reports), or twice", reports)
	}
}

func TestFilling(t *testing.T) {
	hub := must(fusedlasso.FitGraph([]float64{nan, 1, 2, 9, nan}, "", [][2]int{{0, 1}, {0, 2}, {0, 3}}, options{Lambda2: 1, Fill: true}))
	wantClose(t, hub.Fitted(), []float64{2, 2, 2, 8, nan})
	wantNotes(t, hub, "filled 2 rows", "left out 1 row where no edges lead to a value")

	data := parse("at,y/9,NA/0,NA/1,0/2,0/3,NA/10,8/11,8/NA,NA")
	steps := must(fusedlasso.Fit1D(data, "y", options{Position: "at", Lambda2: 1, Fill: true}))
	wantCSV(t, must(steps.Table().Select("fitted", "segment")), "fitted,segment/7.5,1/0.5,0/0.5,0/0.5,0/0.5,0/7.5,1/7.5,1/NA,NA")
	line := must(fusedlasso.Fit1D([]float64{nan, 2, 4, nan, 8, 10, nan}, "", options{Degree: 1, Lambda2: 1, Fill: true}))
	wantClose(t, line.Fitted(), []float64{0, 2, 4, 6, 8, 10, 12})
}

func TestL1WeightsOnAGraph(t *testing.T) {
	fit := must(fusedlasso.FitGraph(parse("y,a/5,0/9,2"), "", graph.Chain(2), options{Lambda1: 1, Lambda2: 0.5, L1Weights: "a"}))
	wantClose(t, fit.Values(), []float64{5.5, 6.5})
	refusal(t, `line 3, column "a": the L1 weight is -2`)(fusedlasso.FitGraph(parse("y,a/5,0/9,-2"), "y", graph.Chain(2), options{L1Weights: "a"}))
}

func TestACompleteGraphTooLargeToList(t *testing.T) {
	y := noisy(1, 12_000, stepAt(6000, 4))
	y[0] = nan
	g, stored := graph.Complete(len(y)), t.TempDir()+"/path"
	filled := must(fusedlasso.FitGraph(y, "", g, options{Lambda2: 1e-5, Fill: true})).Fitted()
	if median := slices.Sorted(slices.Values(filled[1:]))[6000]; !(math.Abs(filled[0]-median) < 0.01) {
		t.Errorf("filled in %v, want the median %v", filled[0], median)
	}
	if err := must(fusedlasso.FitGraph(y, "", g, options{Lambda2: 1e-5})).SavePath(stored); err != nil {
		t.Fatal(err)
	}
	must(fusedlasso.FitGraph(y, "", g, options{Lambda2: 1e-5, LoadPath: stored}))
}

func TestEdgesThatAreEasilyMisread(t *testing.T) {
	data := parse("name,y/a,0/b,0/c,6/d,6")
	withLoop := must(fusedlasso.FitGraph(data, "y", file(t, "0,1,0,0/1,0,1,0/0,1,0,1/0,0,1,1"), options{Lambda2: 1}))
	wantClose(t, withLoop.Fitted(), []float64{0.5, 0.5, 5.5, 5.5})
	wantNotes(t, must(fusedlasso.FitGraph(data, "y", parse("node,first,second/a,b,d/b,c,a/c,d,b"), options{Lambda2: 1})), `"second" names nodes too`)
	wantNotes(t, must(fusedlasso.FitGraph(data, "y", parse("from,to/a,b/b,c"), options{Lambda2: 1})), `no edge reaches 1 row, first "d"`)
}

func TestOverdispersedCountsGetANote(t *testing.T) {
	for deviation, want := range map[float64][]string{10: nil, 22: {"the excess is fitted as signal"}} {
		y := noisy(2, 100, stepAt(1, 0))
		for i, v := range y {
			y[i] = math.Round(100 + deviation*v)
		}
		wantNotes(t, must(fusedlasso.FitGraph(y, "", graph.Grid(10, 10), options{Family: "poisson"})), want...)
		y[3] = nan
		wantNotes(t, must(fusedlasso.FitGraph(y, "", graph.Grid(10, 10), options{Family: "poisson", Fill: true})), append([]string{"filled 1 row"}, want...)...)
	}
}

func TestAValueThatFillsHalfAGraphIsWarnedOf(t *testing.T) {
	y := noisy(1, 400, stepAt(200, 5))
	wantNotes(t, must(fusedlasso.FitGraph(y, "", graph.Grid(20, 20))))
	clear(y[:200])
	wantNotes(t, must(fusedlasso.FitGraph(y, "", graph.Grid(20, 20))), "200 values are exactly 0 and hide the noise")
}
