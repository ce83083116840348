package fusedlasso

import (
	"math"
	"regexp"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// A column called sureID identifies things. One called likelyID may be a measure, as ACID or a price index.
var (
	sureID   = regexp.MustCompile(`(?i:(^|[ _.])id$|^id[ _.])|[a-z]I[Dd]$`)
	likelyID = regexp.MustCompile(`(?i)(id|(^|[ _.])(no|nr)\.?|^(index|row|rownames|obs|sample|subject|patient))$`)
)

// unnamedColumns has what frame, gota and pandas call the first two columns if those have no name.
var unnamedColumns = map[string]string{"column1": "column2", "X0": "X1", "Unnamed: 0": "Unnamed: 1"}

// isMeasure reports whether a column could be a predictor. One of numbers with a typo in it could.
func isMeasure(f *frame.Frame, name string) bool {
	values, err := f.Floats(name)
	if err != nil {
		return !isFactor(f, name)
	}
	return slices.ContainsFunc(values, isPresent) && !isRowIndex(f, name, values) && !isID(f, name)
}

// isID reports whether a column of numbers identifies the rows, and measures nothing.
func isID(f *frame.Frame, name string) bool {
	isSure := sureID.MatchString(name) || isUnnamedIndex(f, name)
	if !isSure && !likelyID.MatchString(name) {
		return false
	}
	values, err := f.Floats(name)
	if err != nil || !areWhole(values) {
		return false
	}
	return isSure || len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}

// isUnnamedIndex reports whether a column is the first and has no name while
// the next has one, as the row names that R and pandas write.
func isUnnamedIndex(f *frame.Frame, name string) bool {
	next, isUnnamed := unnamedColumns[name]
	if !isUnnamed {
		return false
	}
	names := f.Names()
	return len(names) > 1 && name == names[0] && names[1] != next
}

// areWhole reports whether all values that are present are whole numbers.
func areWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) && isPresent(v) })
}

// firstRow returns the cells of the first row, which may be a header of numbers.
func firstRow(f *frame.Frame) (cells []string) {
	head := f.Head(1)
	for _, name := range f.Names() {
		cell, _ := head.Strings(name)
		cells = append(cells, cell...)
	}
	return cells
}
