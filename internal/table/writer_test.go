package table

import (
	"math"
	"strings"
	"testing"
)

func TestWriterKeepsFormulasText(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out, ',')
	w.Row("#id", "=1+1", "@x", "-2+3", "-2", "-", `a,"b"`)
	w.Text("")
	w.Int(-3)
	for _, v := range []float64{0.1, 123456789, 1e-9, math.NaN(), math.Inf(-1)} {
		w.Float(v)
	}
	w.EndRow()
	want := `"#id",'=1+1,'@x,'-2+3,-2,-,"a,""b"""` + "\n" + `"",-3,0.1,123456789,1e-09,NA,-Inf` + "\n"
	if err := w.Flush(); err != nil || out.String() != want {
		t.Fatalf("got %q, %v", out.String(), err)
	}
}

func FuzzWrittenTextReadsBack(f *testing.F) {
	for _, seed := range []string{"=A1", "'=A1", "'quoted'", "#1", "a\nb", `"`, "track name=x", "browser hide all", "é,ü"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.TrimFunc(strings.ToValidUTF8(text, ""), isPadding)
		if strings.ContainsAny(text, "\x00\r") {
			return
		}
		var out strings.Builder
		w := NewWriter(&out, ',')
		w.Row("name", "y")
		w.Row(text, "1")
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		r, err := NewReader(strings.NewReader(out.String()), "out", Options{Delimiter: ",", Header: "yes"})
		if err != nil || !r.Next() || string(r.Cell(0)) != text {
			t.Fatalf("%q was written as %q and does not read back (%v)", text, out.String(), err)
		}
	})
}
