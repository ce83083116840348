package frame_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// foreignFrame has the shape, and the traps, of the frames that From reflects on.
type foreignFrame struct {
	Err     error
	names   []string
	columns []foreignSeries
}

type foreignSeries struct {
	Err   error
	kind  foreignType
	cells []string
}

type foreignType string

func (f foreignFrame) Names() []string { return f.names }
func (f foreignFrame) Nrow() int       { return len(f.columns[0].cells) }
func (f foreignFrame) Col(name string) foreignSeries {
	return f.columns[slices.Index(f.names, name)]
}

func (s foreignSeries) Type() foreignType { return s.kind }

func (s foreignSeries) Float() (values []float64) {
	for _, cell := range s.cells {
		v, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			v = math.NaN()
		}
		values = append(values, v)
	}
	return values
}

func (s foreignSeries) Records() []string {
	records := slices.Clone(s.cells)
	for i, v := range s.Float() {
		if s.kind == "float" {
			records[i] = fmt.Sprintf("%f", v)
		}
	}
	return records
}

func (s foreignSeries) IsNaN() (missing []bool) {
	for _, cell := range s.cells {
		missing = append(missing, cell == "NaN")
	}
	return missing
}

var foreign = foreignFrame{names: []string{"y", "name"}, columns: []foreignSeries{
	{kind: "float", cells: []string{"1.2345678901234567e-9", "NaN", "2"}},
	{kind: "string", cells: []string{"1", "NaN", "oops"}},
}}

func must(f *frame.Frame, err error) *frame.Frame {
	if err != nil {
		panic(err)
	}
	return f
}

func parse(text string) *frame.Frame { return must(frame.Parse(strings.NewReader(text), "t.csv")) }

func csv(t *testing.T, f *frame.Frame) string {
	t.Helper()
	var out strings.Builder
	if err := f.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(strings.TrimSpace(out.String()), "\n", "/")
}

func TestFrom(t *testing.T) {
	type row struct {
		Name   string `dataframe:"gene"`
		Ratio  float32
		Hidden int `dataframe:"-"`
	}
	for _, c := range []struct {
		data any
		want string
	}{
		{foreign, "y,name/1.2345678901234566e-09,1/NA,NA/2,oops"},
		{&foreign, "y,name/1.2345678901234566e-09,1/NA,NA/2,oops"},
		{foreign.Col("y"), "y/1.2345678901234566e-09/NA/2"},
		{[]float64{0.1, math.NaN()}, "y/0.1/NA"},
		{[]int64{1<<53 + 1}, "y/9007199254740993"},
		{map[string]any{"x10": []int{1}, "x2": []string{"=a"}, "ok": []bool{true}}, "ok,x2,x10/1,'=a,1"},
		{[]row{{"a", 0.5, 1}}, "gene,Ratio/a,0.5"},
		{[]*row{{"a", 0.5, 1}}, "gene,Ratio/a,0.5"},
		{[]struct{ Day time.Time }{{time.Unix(0, 0).UTC()}, {time.Unix(61, 0).UTC()}, {}}, "Day/1970-01-01/1970-01-01T00:01:01Z/NA"},
		{[][2]string{{"a", "b"}}, "x1,x2/a,b"},
		{mat.NewDense(2, 2, []float64{1, 2, 3, 4}), "x1,x2/1,2/3,4"},
		{parse("id;y\n007;1,5\n8;\n"), "id,y/007,1.5/8,NA"},
	} {
		if got := csv(t, must(frame.From(c.data))); got != c.want {
			t.Errorf("%T: got %s, want %s", c.data, got, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	broken := errors.New("load records: empty")
	if _, err := frame.From(foreignFrame{Err: broken}); !errors.Is(err, broken) {
		t.Errorf("Err was not passed on: %v", err)
	}
	for _, c := range []struct {
		data         any
		column, want string
	}{
		{nil, "y", "nil"},
		{(*frame.Frame)(nil), "y", "nil"},
		{(*foreignFrame)(nil), "y", "nil"},
		{[]*struct{ Y int }{{1}, nil}, "Y", "row 1 (counting from 0) is nil"},
		{[]struct{ y int }{{1}}, "y", "no exported field"},
		{3, "y", "is not a data frame"},
		{"absent.csv", "y", "absent.csv: "},
		{&frame.Frame{}, "y", "the frame is empty"},
		{[][]float64{{1}, {1, 2}}, "x1", "row 1 has 2 values"},
		{map[string][]int{"a": {1}, "b": {}}, "a", `column "b" has 0 rows, but column "a" has 1`},
		{map[string]any{"a": nil}, "a", "not a slice"},
		{foreign, "z", `no column "z": the columns are "y", "name"`},
		{must(must(frame.From(mat.NewDense(1, 400, nil))).With("octane", []int{1})), "octan", `"x20" and 381 more, among them "octane"`},
		{foreign, "name", `row 2 (counting from 0), column "name": "oops" is not a number`},
		{[]string{"1,234"}, "y", `the comma in "1,234" may mark decimals or thousands`},
		{parse("y,y\n1,2\n"), "y", `2 columns are called "y"`},
		{parse("x,y\n1,2\n\n2,oops\n3,4\n"), "Y", `t.csv: line 4, column "y": "oops" is not a number`},
		{must(parse("x,y\n1,a\n2,b\n2,1\n").Where("x", 2)), "y", `t.csv: line 3, column "y": "b"`},
	} {
		f, err := frame.From(c.data)
		if err == nil {
			_, err = f.Floats(c.column)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%T: got %v, want %q", c.data, err, c.want)
		}
	}
}

func TestNamesThatLookLikeNumbersSurvive(t *testing.T) {
	got, err := parse("node,y\n1.10,1\n1.1,2\nNA,3\n").Strings("node")
	if want := []string{"1.10", "1.1", "NA"}; err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q, %v", got, err)
	}
}

func TestSubsets(t *testing.T) {
	f := parse("chrom,y\n1,0.5\nX,1\n1,1e6\n")
	for _, c := range []struct {
		f    *frame.Frame
		want string
	}{
		{f.Head(1), "chrom,y/1,0.5"},
		{f.Head(-1), "chrom,y"},
		{must(f.Where("chrom", 1)), "chrom,y/1,0.5/1,1000000"},
		{must(f.Where("y", 1e6)), "chrom,y/1,1000000"},
		{must(f.Select("y")), "y/0.5/1/1000000"},
		{must(f.With("chrom", []int{7, 8, 9})), "chrom,y/7,0.5/8,1/9,1000000"},
		{must(f.Drop("Y")), "chrom/1/X/1"},
		{f.Filter(func(row int) bool { return row != 1 }), "chrom,y/1,0.5/1,1000000"},
		{must(parse("id,y\na,1\nb,NA\n").Where("y", math.NaN())), "id,y/b,NA"},
		{must(must(frame.New("ok", []bool{false, true})).Where("ok", true)), "ok/1"},
		{must(frame.Stack(parse("chrom,y\n7,2\n"), f.Head(2))), "chrom,y/7,2/1,0.5/X,1"},
		{f, "chrom,y/1,0.5/X,1/1,1000000"},
	} {
		if got := csv(t, c.f); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestDroppingAWrongNameIsAnError(t *testing.T) {
	if _, err := parse("id,y\n1,2\n").Drop("idd"); err == nil || !strings.Contains(err.Error(), `the columns are "id", "y"`) {
		t.Errorf("got %v", err)
	}
}

func TestTextMatchesNoColumnOfNumbers(t *testing.T) {
	if _, err := parse("chrom,y\n10,2\n").Where("chrom", "chr10"); err == nil || !strings.Contains(err.Error(), `holds numbers, and "chr10" is not one`) {
		t.Errorf("got %v", err)
	}
}

func TestRoundTripsAreExact(t *testing.T) {
	values := []float64{math.Pi, -1e-300, 1.0 / 3, 1e22}
	f := must(frame.New(`=a "b"`, []string{"-x", "#1", "a,b", "007"}, "y", values, "n", []int{1, 2, 3, 4}))
	copies := []*frame.Frame{must(frame.From(f.Structs()))}
	for _, name := range []string{"f.csv", "f.tsv"} {
		path := filepath.Join(t.TempDir(), name)
		if err := f.Save(path); err != nil {
			t.Fatal(err)
		}
		copies = append(copies, must(frame.Read(path)))
	}
	for _, back := range copies {
		if !reflect.DeepEqual(back.Structs(), f.Structs()) {
			t.Errorf("got %v, want %v", back.Structs(), f.Structs())
		}
	}
}

func TestFramesShareNothingWithTheCaller(t *testing.T) {
	values := []float64{1}
	f := must(frame.From(values))
	values[0] = 2
	out, _ := f.Floats("y")
	out[0] = 3
	if got := csv(t, f); got != "y/1" {
		t.Fatalf("got %s", got)
	}
}

func TestDisplayIsShortAndEscaped(t *testing.T) {
	f := must(must(frame.From(mat.NewDense(1000, 100, nil))).With("<script>", slices.Repeat([]string{"<b>"}, 1000)))
	if html := f.HTML(); len(html) > 8000 || strings.Contains(html, "<script") || strings.Contains(html, "<b>") || !strings.Contains(html, "&lt;script&gt;") {
		t.Errorf("HTML: %s", html)
	}
	if text := f.String(); strings.Count(text, "\n") != 12 || !strings.HasPrefix(text, "1,000 rows × 101 columns") {
		t.Errorf("text:\n%s", text)
	}
	if got := (*frame.Frame)(nil).String(); got != "0 rows × 0 columns" {
		t.Errorf("nil: %s", got)
	}
}
