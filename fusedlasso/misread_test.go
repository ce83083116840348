package fusedlasso_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func TestAnEdgeListsEndsAreFound(t *testing.T) {
	for text, notes := range map[string][]string{
		"0.000000e+00 2.000000e+00/1.000000e+00 3.000000e+00": nil,
		"a,b/0.00,2.00/1.00,3.00":                             nil,
		",0,1/0,0,2/1,1,3":                                    nil,
		"weight,a,b/1,0,2/1,1,3":                              nil,
		"road,a,b/A1,Ayr,New York/A2,Bath,NA":                 nil,
		"key,src,dst/0,0,2/1,1,3":                             {`to use "key"`},
		"key,a,b/11,0,2/12,1,3":                               {`the edges join "a" and "b"`},
		"child,parent,depth/0,2,1/1,3,1":                      {`the edges join "child" and "parent"`},
		"0 2 {'weight': 2}/1 3 {'weight': 2}":                 {"are not used"},
		"a,b/0,2/1,3/1,NA":                                    {"left out 1 edge with a missing end"},
		"a,b,w/0,2,0.5/1,3,1/0,2,0.5":                         {"1 repeat of an earlier edge"},
	} {
		fit, err := fusedlasso.FitGraph(towns, "", file(t, text), options{Lambda2: 0.5})
		if err != nil || !isClose(fit.Fitted(), []float64{0.5, 7.5, 1.5, 6.5}) {
			t.Errorf("%s: got %v, %v", text, fit.Fitted(), err)
			continue
		}
		wantNotes(t, fit, notes...)
	}
}

func TestNumberedNodesJoinTheRightRows(t *testing.T) {
	for _, c := range []struct {
		data, edges string
		want        []float64
		notes       []string
	}{
		{"id,y/100000,0/7,2", "a,b/1e+05,7", []float64{1, 1}, nil},
		{"id,y/1,0/2,2", "a,b/1,2", []float64{1, 1}, nil},
		{"id,y/2,0/0,2/1,4", "a,b/0,1/1,2/2,3", []float64{2, 2, 2}, []string{"left out 1 edge"}},
		{",county,y/0,2,0/1,0,2/2,1,9/3,3,7", "a,b/2,0/1,3", []float64{1, 1, 8, 8}, []string{`matched with column "county"`, `"column1" has them too`}},
		{"y/0/2/9", "3/1 1/2/2 1/1/3 0", []float64{1, 1, 9}, []string{"count rows from 1"}},
		{"y/0/2/4", "3/0 0/1 1/2/2 1/1", []float64{0, 3, 3}, nil},
		{"y,county/0,1/2,0/9,1", "a,b/0,1", []float64{1, 1, 9}, []string{`column "county" has them, some more than once`}},
	} {
		fit, err := fusedlasso.FitGraph(parse(c.data), "y", file(t, c.edges), options{Lambda2: 5})
		if err != nil || !isClose(fit.Fitted(), c.want) {
			t.Errorf("%s on %s: got %v, %v", c.data, c.edges, fit.Fitted(), err)
			continue
		}
		wantNotes(t, fit, c.notes...)
	}
	long, edges := parse("id,year,y/0,2000,1/0,2001,1/1,2000,5/1,2001,5"), parse("a,b/0,1")
	refusal(t, `line 3, column "id": an earlier row is called "0" too`)(fusedlasso.FitGraph(long, "y", edges))
	must(fusedlasso.FitGraph(long, "y", edges, options{Node: "row"}))
}

func TestTheValuesTellWhichNumbersNameTheNodes(t *testing.T) {
	const side = 8
	nodes, y := rand.New(rand.NewPCG(1, 2)).Perm(side*side), noisy(1, side*side, stepAt(1, 0))
	rows, gappy := make([]int, len(y)), make([]float64, len(y))
	for row, node := range nodes {
		y[row], rows[row], gappy[row] = y[row]+float64(6*(node%side/4)), row, float64(node)
	}
	edges, opt := must(frame.From(graph.Grid(side, side).Edges())), options{Lambda2: 1}
	tied := must(frame.New("fid", rows, "county", nodes, "y", y))
	want := must(fusedlasso.FitGraph(tied, "y", edges, options{Lambda2: 1, Node: "county"}))
	wantClose(t, must(fusedlasso.FitGraph(tied, "y", edges, opt)).Fitted(), want.Fitted())

	gappy[5] = nan
	if fit := must(fusedlasso.FitGraph(must(frame.New("county", gappy, "y", y)), "y", edges, opt)); !strings.Contains(fit.String(), `named by column "county"`) {
		t.Errorf("one missing id gave\n%v", fit)
	}
}

func TestIdentifiersAreNoPredictors(t *testing.T) {
	data, ids := spectra(30, 6), rand.New(rand.NewPCG(1, 2)).Perm(30)
	want := must(fusedlasso.FitRegression(data, "y")).Values()
	for _, name := range []string{"ID", "sample_id", "SampleId", "POLYID", "sample", "No."} {
		fit := must(fusedlasso.FitRegression(must(data.With(name, ids)), "y"))
		wantClose(t, fit.Values(), want)
		wantNotes(t, fit, fmt.Sprintf("not as predictors: %q", name))
	}
	for _, name := range []string{"acid", "age"} {
		fit := must(fusedlasso.FitRegression(must(data.With(name, slices.Repeat([]int{1, 2, 4}, 10))), "y"))
		wantNotes(t, fit, fmt.Sprintf("has %q beside the series", name))
	}
}

func TestDoubtfulRegressionsGetANote(t *testing.T) {
	data := spectra(40, 6)
	shuffled := must(data.Select("y", "x1", "x2", "x5", "x3", "x4", "x6"))
	wantNotes(t, must(fusedlasso.FitRegression(shuffled, "y")), `out of order where the chain joins "x5" to "x3"`)
	wantNotes(t, must(fusedlasso.FitRegression(must(data.Select("y", "x6", "x5", "x4", "x3", "x2", "x1")), "y")))

	grams := must(data.Floats("x6"))
	for i := range grams {
		grams[i] *= 1000
	}
	mixed := must(data.With("x6", grams))
	wantNotes(t, must(fusedlasso.FitRegression(mixed, "y", options{Lambda2: 1})), `coefficients of "x6" and "x5"`)
	wantNotes(t, must(fusedlasso.FitRegression(mixed, "y", options{Lambda2: 1, Standardize: true})))

	y := must(data.Floats("y"))
	y[7] = 9999
	spoilt := must(must(data.With("y", y)).With("site", slices.Repeat([]string{"a", "b"}, 20)))
	wantNotes(t, must(fusedlasso.FitRegression(spoilt, "y")), "labels", "the farthest at row 7")
	wantNotes(t, must(fusedlasso.FitFactor(spoilt, "y", "site")), "the farthest at row 7")
	wantNotes(t, must(fusedlasso.FitFactor(parse("g,y/North,1/north,2/South,5"), "y", "g")), `"North" and "north" are taken for two levels`)
}

func TestClassesThatLookLikeNumbersAreAFactor(t *testing.T) {
	data, children := spectra(30, 6), slices.Repeat([]string{"0", "1", ">1"}, 10)
	opt := options{Covariates: []string{"children"}}
	fit := must(fusedlasso.FitRegression(must(data.With("children", children)), "y", opt))
	if names := fit.Names()[6:]; !slices.Equal(names, []string{"children=1", "children=>1"}) {
		t.Errorf("the covariates are %q", names)
	}
	typo := slices.Repeat([]string{"0", "1"}, 15)
	typo[4] = "O"
	refusal(t, `"O" is not a number`)(fusedlasso.FitRegression(must(data.With("children", typo)), "y", opt))
}

func TestAnyTwoWordsAreOutcomes(t *testing.T) {
	data := parse("x,class/0,malignant/0,benign/0,Benign/0,benign/1,malignant/1,benign/1,NA")
	fit := must(fusedlasso.FitRegression(data, "class", options{Family: "binomial", Lambda2: 1}))
	wantClose(t, fit.Fitted(), []float64{0.25, 0.25, 0.25, 0.25, 0.5, 0.5, nan})
	wantNotes(t, fit, `those of "malignant"`, "left out 1 row")
	refusal(t, `set Options.Family = "binomial"`)(fusedlasso.FitRegression(data, "class"))
	refusal(t, "not a number")(fusedlasso.FitRegression(parse("x,y/0,a/1,b/2,c"), "y", options{Family: "binomial"}))
}

func TestPredictionsFindColumnsNamedByNumbers(t *testing.T) {
	fit := must(fusedlasso.FitRegression(parse("y,900,902/1,1,0/2,0,1/3,1,1"), "y", options{NoIntercept: true}))
	for _, rows := range []string{"900,902/1,2/0.5,0", "902,900/2,1/0,0.5", "900.0,902.0/1,2/0.5,0"} {
		wantClose(t, must(fit.Predict(parse(rows))), []float64{5, 0.5})
		if names := must(fit.Predictions(parse(rows))).Names(); !slices.Equal(names, []string{"predicted"}) {
			t.Errorf("%s: the predictions have %q", rows, names)
		}
	}
}

func TestEdgesAndDataBuiltInCode(t *testing.T) {
	shuffled, pair := parse("y,county/0,2/2,0/9,1"), [][2]int{{0, 1}}
	wantNotes(t, must(fusedlasso.FitGraph(shuffled, "y", pair)), `column "county" has those in another order`)
	refusal(t, "for pairs of ids set Options.Node")(fusedlasso.FitGraph(shuffled, "y", [][2]int{{1001, 1003}}))

	padded := must(frame.New("town", []string{"Ayr ", " Bath"}, "y", []int{0, 2}))
	wantClose(t, must(fusedlasso.FitGraph(padded, "y", [][2]string{{"Ayr", "Bath"}}, options{Lambda2: 5})).Fitted(), []float64{1, 1})
	beheaded := must(frame.New("Ayr", []string{"Bath", "Ayr"}, "Bath", []string{"NA", "New York"}))
	wantNotes(t, must(fusedlasso.FitGraph(towns, "", beheaded, options{Lambda2: 1})), "their first edge is lost")

	rowNames := parse("X0,a,y/85,1,2/4,2,4/10,3,7")
	wantNotes(t, must(fusedlasso.FitRegression(rowNames, "y")), `not as predictors: "X0"`)
}

func TestAMatrixsNamesAreUsedOrDoubted(t *testing.T) {
	data, cells := parse("town,fips,y/New York,37001,0/Ayr,37003,8/El Paso,37005,2/Ely,37007,6"), "/0,1,0,0/1,0,0,0/0,0,0,1/0,0,1,0"
	for _, header := range []string{"New.York,El.Paso,Ayr,Ely", "X37001,X37005,X37003,X37007"} {
		wantClose(t, must(fusedlasso.FitGraph(data, "y", file(t, header+cells), options{Lambda2: 9})).Fitted(), []float64{1, 7, 1, 7})
	}
	wantNotes(t, must(fusedlasso.FitGraph(data, "y", file(t, "NY,EP,AY,EL"+cells), options{Lambda2: 9})), `lack the adjacency matrix's names, such as "NY"`)
	wantNotes(t, must(fusedlasso.FitGraph(data, "y", file(t, "V1,V2,V3,V4"+cells), options{Lambda2: 9})))
	refusal(t, `not the columns "a" and "kind", set Options.From`)(fusedlasso.FitGraph(data, "y", parse("a,kind,b/Ayr,road,Ely")))
}

func TestReplicatesCountAsOneSample(t *testing.T) {
	data := spectra(30, 60)
	thrice := must(frame.Stack(data, data, data))
	for _, name := range data.Names()[:60] {
		column, scatter := must(thrice.Floats(name)), noisy(uint64(len(name))+uint64(name[len(name)-1]), 90, stepAt(1, 0))
		floats.AddScaled(column, 1e-6, scatter)
		thrice = must(thrice.With(name, column))
	}
	for _, opt := range []options{{}, {Choose: "cv", Folds: 3}} {
		once, fit := must(fusedlasso.FitRegression(data, "y", opt)), must(fusedlasso.FitRegression(thrice, "y", opt))
		if !floats.EqualApprox(fit.Values(), once.Values(), 1e-3) || !strings.Contains(fit.String(), "replicates of 30 samples") {
			t.Errorf("got\n%v\nwant the coefficients of\n%v", fit, once)
		}
	}
}

func TestARunOfOneResponseIsASampleUnlessSorted(t *testing.T) {
	data := spectra(60, 40)
	y := must(data.Floats("y"))
	for i := range y {
		y[i] = y[i/3*3]
	}
	runs := must(data.With("y", y))
	wantNotes(t, must(fusedlasso.FitRegression(runs, "y")), "replicates of 20 samples")
	wantNotes(t, must(fusedlasso.FitRegression(must(runs.Sort("y")), "y")))
}

func TestALevelThatAFoldLacksIsNamed(t *testing.T) {
	sites := slices.Repeat([]string{"a", "b"}, 15)
	sites[9] = "c"
	refusal(t, `merge the rare levels of "site"`)(fusedlasso.FitRegression(must(spectra(30, 6).With("site", sites)), "y", options{Covariates: []string{"site"}, Choose: "cv"}))
}
