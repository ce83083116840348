package render

import (
	"strings"
	"testing"
)

func TestTextAbridgesLongSlicesInsideOtherValues(t *testing.T) {
	long := make([]float64, 1_000_000)
	for _, value := range []any{map[string][]float64{"y": long}, [][]float64{long}, struct{ y []float64 }{long}} {
		if text := Text(value); len(text) > 2*textStart || !strings.HasSuffix(text, "bytes in all)") {
			t.Errorf("a %T shows as %d bytes", value, len(text))
		}
	}
}
