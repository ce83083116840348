package render

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
)

const (
	// A plot is 7 by 4 inches, in points.
	plotWidth, plotHeight = 7 * 72, 4 * 72
	// A matrix shows this many rows and columns at each end.
	matrixEnds = 5
)

// isPlot reports whether a value is a gonum *plot.Plot.
func isPlot(value any) bool {
	t := reflect.TypeOf(value)
	return t != nil && t.Kind() == reflect.Pointer && t.Elem().PkgPath() == "gonum.org/v1/plot" && t.Elem().Name() == "Plot"
}

func drawPlot(w io.Writer, plot any) error {
	method := reflect.ValueOf(plot).MethodByName("WriterTo")
	length := func(points float64) reflect.Value { return reflect.ValueOf(points).Convert(method.Type().In(0)) }
	results := method.Call([]reflect.Value{length(plotWidth), length(plotHeight), reflect.ValueOf("png")})
	if err, failed := results[1].Interface().(error); failed {
		return err
	}
	_, err := results[0].Interface().(io.WriterTo).WriteTo(w)
	return err
}

// A matrix is what we need of gonum's mat.Matrix.
type matrix interface {
	Dims() (rows, cols int)
	At(i, j int) float64
}

// ends returns the indexes to show of n, with -1 for those left out.
func ends(n int) (indexes []int) {
	for i := 0; i < n; i++ {
		if i == matrixEnds && n > 2*matrixEnds {
			indexes, i = append(indexes, -1), n-matrixEnds
		}
		indexes = append(indexes, i)
	}
	return indexes
}

func matrixText(m matrix) string {
	rows, cols := m.Dims()
	lines := make([]string, len(ends(rows)))
	for _, j := range ends(cols) {
		var cells []string
		width := 0
		for _, i := range ends(rows) {
			cell := "..."
			if i >= 0 && j >= 0 {
				cell = fmt.Sprintf("%.6g", m.At(i, j))
			}
			cells, width = append(cells, cell), max(width, len(cell))
		}
		for i, cell := range cells {
			lines[i] += fmt.Sprintf("  %*s", width, cell)
		}
	}
	for i, line := range lines {
		brackets := []rune("⎢⎥")
		switch last := len(lines) - 1; {
		case last == 0:
			brackets = []rune("[]")
		case i == 0:
			brackets = []rune("⎡⎤")
		case i == last:
			brackets = []rune("⎣⎦")
		}
		lines[i] = string(brackets[0]) + strings.TrimPrefix(line, "  ") + string(brackets[1])
	}
	if max(rows, cols) > 2*matrixEnds || len(lines) == 0 {
		lines = slices.Insert(lines, 0, fmt.Sprintf("%d x %d", rows, cols))
	}
	return strings.Join(lines, "\n")
}

// Columns returns the names in a data frame, ours or gota's, or the keys of a map of columns.
func Columns(v reflect.Value) (names []string) {
	defer func() { _ = recover() }() // a nil frame has none
	if frame, ok := v.Interface().(interface{ Names() []string }); ok {
		return frame.Names()
	}
	if v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String {
		for key := range v.Seq() {
			names = append(names, key.String())
		}
	}
	slices.Sort(names)
	return names
}
