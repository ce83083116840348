package report_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/plotting/report"
)

func ExampleWriter() {
	result, err := cgh.Fit(datasets.Coriell())
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder
	w := report.NewWriter(&page)
	for _, sample := range result.Samples {
		if err := w.Write(sample); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Count(page.String(), "<img"), "pictures")
	// Output: 4 pictures
}

func TestPageIsSelfContainedAndNamesStayText(t *testing.T) {
	result, err := cgh.Fit(strings.NewReader("chr\tpos\tgene\t<script>a\t<script>none\n<script>c\t1\t<script>g\t0.625\tNA\n"))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "report.html")
	if err := report.Save(path, result); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := string(content)
	for _, want := range []string{"&lt;script&gt;a", "&lt;script&gt;c", "&lt;script&gt;g", "no usable probes", "0.625", ">gain<", "Noise"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(page, "<script") || strings.Count(page, "src=") != strings.Count(page, `src="data:image/png`) {
		t.Error("the page has a script, or fetches something")
	}
	if report.Save(path, nil) == nil {
		t.Error("a nil result was reported")
	}
}

func TestALargeCohortMakesASmallPage(t *testing.T) {
	sample := cgh.Sample{}
	for i := range 400 {
		sample.Segments = append(sample.Segments, cgh.Segment{Chromosome: "1", Start: 10*i + 1, End: 10*i + 10, Probes: 5})
	}
	sample.Segments[399].Mean, sample.Segments[399].Call = 2.125, cgh.Amplification
	var page strings.Builder
	w := report.NewWriter(&page)
	for range 100 {
		if err := w.Write(sample); err != nil {
			t.Fatal(err)
		}
	}
	if rows, amplified := strings.Count(page.String(), "<tr"), strings.Count(page.String(), "<td>2.125"); rows > 22_000 || amplified != 100 {
		t.Errorf("%d rows, with the amplification of %d samples", rows, amplified)
	}
}
