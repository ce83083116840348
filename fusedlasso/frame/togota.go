package frame

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Structs returns the rows as a slice of structs, from which gota makes a frame
// with the same columns, types and full precision:
//
//	df := dataframe.LoadStructs(f.Structs())
//
// Whole numbers with gaps are float64 fields, tagged for gota as integers. gota
// cannot take a comma in a name this way, so that becomes a semicolon, and it
// refuses an empty slice. [Frame.ToGota] has neither limit.
func (f *Frame) Structs() any {
	rows := reflect.MakeSlice(reflect.SliceOf(f.rowType()), f.Nrow(), f.Nrow())
	for row := range f.Nrow() {
		for i, c := range f.all() {
			switch field := rows.Index(row).Field(i); field.Kind() {
			case reflect.Float64:
				field.SetFloat(c.numbers[row])
			case reflect.Int:
				field.SetInt(int64(c.numbers[row]))
			default:
				field.SetString(c.text(row))
			}
		}
	}
	return rows.Interface()
}

func (f *Frame) rowType() reflect.Type {
	types := [...]reflect.Type{float: reflect.TypeFor[float64](), integer: reflect.TypeFor[int](), text: reflect.TypeFor[string]()}
	fields := make([]reflect.StructField, len(f.all()))
	for i, c := range f.all() {
		tag, of := strings.ReplaceAll(c.name, ",", ";"), types[c.kind]
		if c.kind == integer && slices.ContainsFunc(c.numbers, math.IsNaN) {
			tag, of = tag+",int", types[float]
		} else if tag == "-" {
			tag += "," // a bare hyphen would drop the column
		}
		fields[i] = reflect.StructField{Name: "C" + strconv.Itoa(i), Type: of, Tag: reflect.StructTag(gotaTag + ":" + strconv.Quote(tag))}
	}
	return reflect.StructOf(fields)
}

// ToGota fills a gota DataFrame, also from a frame without rows. As this package
// does not import gota, it is handed gota's own loader:
//
//	var df dataframe.DataFrame
//	err := f.ToGota(&df, dataframe.LoadStructs)
func (f *Frame) ToGota(df, loadStructs any) error {
	target, load := reflect.ValueOf(df), reflect.ValueOf(loadStructs)
	if target.Kind() != reflect.Pointer || target.IsNil() || load.Kind() != reflect.Func || load.IsNil() || !loadsInto(load.Type(), target.Type().Elem()) {
		return fmt.Errorf("frame: ToGota takes a *dataframe.DataFrame and dataframe.LoadStructs, not a %T and a %T", df, loadStructs)
	}
	if len(f.all()) == 0 {
		return errors.New("frame: gota has no data frame without columns")
	}
	rows := reflect.ValueOf(f.Structs())
	if f.Nrow() == 0 { // a blank row carries the names and types, and is then dropped
		rows = reflect.MakeSlice(rows.Type(), 1, 1)
	}
	loaded := load.Call([]reflect.Value{rows})[0]
	if f.Nrow() == 0 {
		loaded = reflect.ValueOf(call(loaded, "Subset", []int{}))
	}
	if !loaded.IsValid() || loaded.Type() != target.Type().Elem() {
		return fmt.Errorf("frame: a %T is not a gota DataFrame: it has no method Subset", df)
	}
	if err := gotaErr(loaded.Interface()); err != nil {
		return fmt.Errorf("frame: gota refuses the rows: %w", err)
	}
	if named, ok := loaded.Interface().(interface{ SetNames(...string) error }); ok && strings.Contains(strings.Join(f.Names(), ""), ",") {
		if err := named.SetNames(f.Names()...); err != nil {
			return fmt.Errorf("frame: gota refuses the names: %w", err)
		}
	}
	target.Elem().Set(loaded)
	return nil
}

func loadsInto(load, result reflect.Type) bool {
	return load.IsVariadic() && load.NumIn() == 2 && load.In(0) == reflect.TypeFor[any]() && load.NumOut() == 1 && load.Out(0) == result
}

// call returns the result of a method with one argument, or nil if there is none such.
func call(receiver reflect.Value, name string, argument any) any {
	method := receiver.MethodByName(name)
	if !method.IsValid() || method.Type().NumIn() != 1 || method.Type().NumOut() != 1 || !reflect.TypeOf(argument).AssignableTo(method.Type().In(0)) {
		return nil
	}
	return method.Call([]reflect.Value{reflect.ValueOf(argument)})[0].Interface()
}
