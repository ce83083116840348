package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 40}); err != nil {
		t.Fatal(err)
	}
	archive.Close()
	remarks := gzipped(strings.Repeat("#"+strings.Repeat(" ", 1022)+"\n", 1024))

	for _, c := range []struct{ in, want string }{
		{strings.Repeat("x", maxLineBytes+1), "line 1: the line is longer than the limit"},
		{plain + strings.Repeat("x", maxLineBytes+1) + "\n", "line 5: the line is longer than the limit"},
		{strings.Repeat("1,", maxColumns+1), "line 1: the line has more than the limit"},
		{gzipped(plain+strings.Repeat("a,1,2\n", 300)) + strings.Repeat(remarks, 1000), "times its size"},
		{bomb.String(), "more than the limit of 1 GiB"},
	} {
		if _, _, err := dump(strings.NewReader(c.in), Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q: got %v, want %q", c.in, err, c.want)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, content := range sameTables(f) {
		if len(content) < 10_000 {
			f.Add(content, uint8(0))
		}
	}
	options := []Options{{}, {Header: "no"}, {Header: "yes"}, {Skip: 1}, {Delimiter: " "}}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		got, _, err := dump(strings.NewReader(content), options[int(choice)%len(options)])
		if err != nil && !strings.HasPrefix(err.Error(), "t.txt: ") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		if got != strings.ToValidUTF8(got, "") {
			t.Fatalf("the cells are not UTF-8: %q", got)
		}
	})
}

func probes(rows, samples int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var out strings.Builder
	out.WriteString("chrom\tpos" + strings.Repeat("\tsample", samples) + "\n")
	for i := range rows {
		fmt.Fprintf(&out, "chr%d\t%d", 1+22*i/rows, 100*i)
		for range samples {
			if i%50 == 0 {
				out.WriteString("\tNA")
			} else {
				fmt.Fprintf(&out, "\t%.4f", random.NormFloat64())
			}
		}
		out.WriteByte('\n')
	}
	return out.String()
}

func readProbes(t testing.TB, in io.Reader) {
	r, err := NewReader(in, "probes", Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	for r.Next() {
		for column := 1; column < len(r.Names()); column++ {
			if _, err := r.Float(column); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := r.Err(); err != nil {
		t.Fatal(err)
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for _, style := range [][]string{{}, {"\t", ";", ".", ","}, {"\t", " "}, {"chr", `"é"`}} {
		allocations := func(rows int) float64 {
			content := strings.NewReplacer(style...).Replace(probes(rows, 2))
			return testing.AllocsPerRun(1, func() { readProbes(t, strings.NewReader(content)) })
		}
		if few, many := allocations(10_000), allocations(30_000); many > few+500 {
			t.Errorf("%q: %v allocations for 10,000 rows, %v for 30,000", style, few, many)
		}
	}
}

func BenchmarkReader(b *testing.B) {
	long, wide := probes(1_000_000, 1), probes(24_000, 14)
	for name, content := range map[string]string{"long": long, "long.gz": gzipped(long), "wide": wide, "wide.gz": gzipped(wide)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				readProbes(b, strings.NewReader(content))
			}
		})
	}
}
