package frame

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
)

// gota is matched by shape and never imported, so that both of its import paths
// work and no version of it can clash with a notebook kernel's.

const gotaTag = "dataframe"

type gotaFrame interface {
	Names() []string
	Nrow() int
}

type gotaSeries interface {
	Float() []float64
	Records() []string
	IsNaN() []bool
}

func fromGota(df gotaFrame) (*Frame, error) {
	if err := gotaErr(df); err != nil {
		return nil, fmt.Errorf("frame: the data frame holds an error: %w", err)
	}
	// Col returns a concrete type, which no interface of ours can name.
	col := reflect.ValueOf(df).MethodByName("Col")
	if !col.IsValid() || !returnsSeries(col.Type()) {
		return nil, fmt.Errorf("frame: a %T is not a gota DataFrame: it has no method Col(string) Series", df)
	}
	f, names := &Frame{}, df.Names()
	for i, name := range names {
		series := col.Call([]reflect.Value{reflect.ValueOf(name)})[0].Interface().(gotaSeries)
		if err := gotaErr(series); err != nil {
			return nil, fmt.Errorf("frame: column %q holds an error: %w", name, err)
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("frame: two columns are called %q: rename one", name)
		}
		if err := f.addSeries(name, series); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func fromGotaSeries(series gotaSeries) (*Frame, error) {
	if err := gotaErr(series); err != nil {
		return nil, fmt.Errorf("frame: the series holds an error: %w", err)
	}
	name, _ := field(series, "Name").(string)
	f := &Frame{}
	return f, f.addSeries(cmp.Or(name, "y"), series)
}

func (f *Frame) addSeries(name string, series gotaSeries) error {
	if err := f.addValues(name, gotaValues(series)); err != nil {
		return err
	}
	if c := f.columns[len(f.columns)-1]; c.kind == float && gotaType(series) == "int" {
		c.wholeIfExact()
	}
	return nil
}

func returnsSeries(col reflect.Type) bool {
	return col.NumIn() == 1 && col.In(0) == reflect.TypeFor[string]() &&
		col.NumOut() == 1 && col.Out(0).Implements(reflect.TypeFor[gotaSeries]())
}

// gotaErr returns the Err field of a frame or series, which otherwise looks empty.
func gotaErr(holder any) error {
	err, _ := field(holder, "Err").(error)
	return err
}

// field returns an exported field of a struct, or nil.
func field(holder any, name string) any {
	if v := reflect.Indirect(reflect.ValueOf(holder)); v.Kind() == reflect.Struct && v.FieldByName(name).IsValid() {
		return v.FieldByName(name).Interface()
	}
	return nil
}

// gotaValues avoids two traps: Records rounds floats to six decimals, and Float
// turns text into NaN without a word.
func gotaValues(series gotaSeries) any {
	switch gotaType(series) {
	case "float", "bool":
		return series.Float()
	case "int":
		if exact, ok := series.(interface{ Int() ([]int, error) }); ok {
			if values, err := exact.Int(); err == nil {
				return values
			}
		}
		return series.Float() // some are missing
	}
	cells := series.Records()
	for row, isMissing := range series.IsNaN() {
		if isMissing {
			cells[row] = "NA"
		}
	}
	return cells
}

// gotaType returns the series' type. Without one, it is text if Float loses a cell.
func gotaType(series gotaSeries) string {
	if method := reflect.ValueOf(series).MethodByName("Type"); method.IsValid() && method.Type().NumIn() == 0 && method.Type().NumOut() == 1 {
		return fmt.Sprint(method.Call(nil)[0])
	}
	isMissing := series.IsNaN()
	for row, v := range series.Float() {
		if math.IsNaN(v) && !isMissing[row] {
			return "string"
		}
	}
	return "float"
}
