package frame_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

const probes = "chrom,day,y\nchr10,31/01/2023,4\nchr2,02/10/2022,NA\nchr10,NA,1\nchr2,01/02/2023,2\nchr10,15/11/2022,10\n"

func TestSortAndAggregate(t *testing.T) {
	f := parse(probes)
	for _, c := range []struct {
		f    *frame.Frame
		want string
	}{
		{must(must(f.Sort("chrom", "-y")).Drop("day")), "chrom,y/chr2,2/chr2,NA/chr10,10/chr10,4/chr10,1"},
		{must(must(f.Sort("chrom")).Select("y")), "y/NA/2/4/1/10"},
		{must(must(f.Sort("day")).Select("y")), "y/NA/10/4/2/1"},
		{must(parse("n,y\nX,1\n10,1\na01b,1\n9,1\na1a,1\n").Sort("n")), "n,y/9,1/10,1/X,1/a1a,1/a01b,1"},
		{must(f.Tail(2).Select("y")), "y/2/10"},
		{must(f.Aggregate("mean", "chrom")), "chrom,y/chr10,5/chr2,2"},
		{must(f.Aggregate("count", "chrom")), "chrom,y/chr10,3/chr2,1"},
		{must(f.Aggregate("median")), "y/3"},
		{must(parse("k,y\n1,1\n1.0,2\n2,NA\n").Aggregate("sum", "k")), "k,y/1,3/2,NA"},
		{must(f.Head(0).Aggregate("max", "chrom")), "chrom,y"},
		{parse("id,day,y\na,2023-01-01,1\na,NA,3\nb,2023-01-02,5\n").Describe(),
			"column,kind,missing,distinct,mean,sd,min,median,max/id,text,0,2,NA,NA,NA,NA,NA/day,dates,1,2,NA,NA,NA,NA,NA/y,numbers,0,3,3,2,1,3,5"},
	} {
		if got := csv(t, c.f); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	parts, err := f.GroupBy("chrom")
	if err != nil || len(parts) != 2 || parts[0].Nrow() != 3 || parts[1].Locate(1) != "t.csv: line 5" {
		t.Errorf("got %v, %v", parts, err)
	}
}

func TestSummariesPointAtWhatIsWrong(t *testing.T) {
	typo := parse("k,y\na,1\na,oops\nb,2\n")
	for want, got := range map[string]string{
		`line 3, column "y": "oops"`:  fmt.Sprint(typo.Aggregate("mean", "k")),
		`"oops" is not a number`:      typo.Describe().String(),
		`there is no statistic "avg"`: fmt.Sprint(typo.Aggregate("avg", "k")),
		`there is no column "z"`:      fmt.Sprint(typo.Sort("-z")),
		"cannot be told apart":        fmt.Sprint(parse("d,y\n01/02/2023,1\n02/01/2023,2\n").Sort("d")),
		"no other column of numbers":  fmt.Sprint((*frame.Frame)(nil).Aggregate("sum")),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestKindGoesByMostValues(t *testing.T) {
	for cells, want := range map[string]frame.Kind{
		"1|oops|2": frame.Numbers, "<0.5|<0.5|2": frame.Numbers, "1.2k|$3M": frame.Numbers, "3.5 furlongs|2.0 furlongs": frame.Numbers, "1,234|2,345": frame.Numbers,
		"2023-01-01|soon|2023-01-02": frame.Dates, "01.2023|02.2023": frame.Dates, "12A|3rd|12 Main St|1": frame.Text,
	} {
		if got, err := columnOf(cells, frame.ReadOptions{}).Kind("c"); got != want {
			t.Errorf("%s: got %s, %v", cells, got, err)
		}
	}
}

func TestHeadShowsItsRowsWithDecimalsInLine(t *testing.T) {
	long := must(frame.From(make([]int, 100)))
	if got := long.Head(25).String(); strings.Count(got, "\n") != 26 || strings.Count(long.Head(25).HTML(), "<tr>") != 26 {
		t.Errorf("got\n%s", got)
	}
	got := strings.Fields(must(frame.From([]float64{1.5, -120, 0.25, math.NaN(), 1e-17})).String())
	if want := "y 0 1.50 1 -120.00 2 0.25 3 NA 4 1e-17"; strings.Join(got[5:], " ") != want {
		t.Errorf("got %q", got)
	}
}

// loadedFrame, like gota's, is made by a loader that refuses an empty slice.
type loadedFrame struct {
	Err  error
	rows reflect.Value
}

func loadStructs(rows any, _ ...func()) loadedFrame {
	if reflect.ValueOf(rows).Len() == 0 {
		return loadedFrame{Err: errors.New("empty slice")}
	}
	return loadedFrame{rows: reflect.ValueOf(rows)}
}

func (f loadedFrame) Subset(rows any) loadedFrame {
	return loadedFrame{rows: f.rows.Slice(0, len(rows.([]int)))}
}

func TestGapsAndEmptyFramesGoToGota(t *testing.T) {
	gappy := must(frame.From(foreignFrame{names: []string{"n"}, columns: []foreignSeries{{kind: "int", cells: []string{"1", "NaN"}}}}))
	for _, f := range []*frame.Frame{gappy, parse("n\n1\nNA\n"), must(frame.From(gappy.Structs()))} {
		if tag := reflect.TypeOf(f.Structs()).Elem().Field(0).Tag.Get("dataframe"); tag != "n,int" || csv(t, f) != "n/1/NA" {
			t.Errorf("the tag is %q of\n%v", tag, f)
		}
	}
	var loaded loadedFrame
	for _, rows := range []int{0, 2} {
		if err := parse(probes).Head(rows).ToGota(&loaded, loadStructs); err != nil || loaded.rows.Len() != rows || loaded.rows.Type().Elem().NumField() != 3 {
			t.Errorf("got %v, %v", loaded, err)
		}
	}
	for _, wrong := range [][2]any{{nil, nil}, {loaded, loadStructs}, {&loaded, fmt.Sprint}, {new(int), loadStructs}} {
		if err := gappy.ToGota(wrong[0], wrong[1]); err == nil {
			t.Errorf("no error for %T, %T", wrong[0], wrong[1])
		}
	}
}
