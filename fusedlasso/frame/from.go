package frame

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// matrix is the part of gonum's mat.Matrix that is needed here.
type matrix interface {
	Dims() (rows, columns int)
	At(row, column int) float64
}

// From copies data into a frame. It takes
//
//   - a *Frame, which it returns as it is;
//   - a gota DataFrame or Series, whose Err it passes on;
//   - a string, the name of a file for [Read];
//   - a map from names to slices, whose columns it sorts by name;
//   - a slice of structs or of pointers to them, with a column for each exported field;
//   - a slice of numbers or strings, as the column "y";
//   - a slice of rows, such as [][]float64 or [][2]string, or a gonum matrix,
//     as the columns "x1", "x2" and so on.
func From(data any) (*Frame, error) {
	v := reflect.ValueOf(data)
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, errors.New("frame: the data are nil")
	}
	switch data := data.(type) {
	case *Frame:
		return data, nil
	case Frame:
		return &data, nil
	case string:
		return Read(data)
	case gotaFrame:
		return fromGota(data)
	case gotaSeries:
		return fromGotaSeries(data)
	case matrix:
		return fromMatrix(data), nil
	}
	switch {
	case v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String:
		return fromMap(v)
	case v.Kind() != reflect.Slice:
		return nil, fmt.Errorf("frame: a %T is not a data frame, a file name, a map of slices or a slice", data)
	}
	switch element := v.Type().Elem(); {
	case element.Kind() == reflect.Struct && element != reflect.TypeFor[time.Time]():
		return fromStructs(v, element)
	case element.Kind() == reflect.Pointer && element.Elem().Kind() == reflect.Struct:
		return fromStructs(v, element.Elem())
	case element.Kind() == reflect.Slice, element.Kind() == reflect.Array:
		return fromRows(v)
	}
	return New("y", data)
}

func numberedName(index int) string { return "x" + strconv.Itoa(index+1) }

func fromMatrix(m matrix) *Frame {
	rows, columns := m.Dims()
	f := &Frame{}
	for j := range columns {
		c := &column{name: numberedName(j), numbers: make([]float64, rows)}
		for i := range c.numbers {
			c.numbers[i] = m.At(i, j)
		}
		f.columns = append(f.columns, c)
	}
	return f
}

func fromMap(m reflect.Value) (*Frame, error) {
	keys := m.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return compareNames(a.String(), b.String()) })
	f := &Frame{}
	for _, key := range keys {
		if err := f.addValues(key.String(), m.MapIndex(key).Interface()); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func fromStructs(rows reflect.Value, of reflect.Type) (*Frame, error) {
	for row := range rows.Len() {
		if !reflect.Indirect(rows.Index(row)).IsValid() {
			return nil, fmt.Errorf("frame: row %d (counting from 0) is nil", row)
		}
	}
	f := &Frame{}
	for field := range of.Fields() {
		tag, tagType, _ := strings.Cut(field.Tag.Get(gotaTag), ",")
		if !field.IsExported() || tag == "-" {
			continue
		}
		at := func(row int) reflect.Value { return reflect.Indirect(rows.Index(row)).FieldByIndex(field.Index) }
		c := columnOf(cmp.Or(tag, field.Name), rows.Len(), field.Type, at)
		if c == nil {
			return nil, fmt.Errorf("frame: the field %s is a %v, not a number, string, boolean or time", field.Name, field.Type)
		}
		if tagType == "int" && c.kind == float {
			c.wholeIfExact()
		}
		f.columns = append(f.columns, c)
	}
	if len(f.columns) == 0 {
		return nil, fmt.Errorf("frame: a %v has no exported field to make a column of: capitalise their names", of)
	}
	return f, nil
}

func fromRows(rows reflect.Value) (*Frame, error) {
	f, width := &Frame{}, 0
	if rows.Len() > 0 {
		width = rows.Index(0).Len()
	}
	for row := range rows.Len() {
		if n := rows.Index(row).Len(); n != width {
			return nil, fmt.Errorf("frame: row %d has %d values, but row 0 has %d", row, n, width)
		}
	}
	for j := range width {
		c := columnOf(numberedName(j), rows.Len(), rows.Type().Elem().Elem(), func(row int) reflect.Value { return rows.Index(row).Index(j) })
		if c == nil {
			return nil, fmt.Errorf("frame: a %v does not hold numbers, strings or booleans", rows.Type())
		}
		f.columns = append(f.columns, c)
	}
	return f, nil
}
