package datasets_test

import (
	"fmt"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func ExampleCoriell() {
	arrays := datasets.Coriell()
	fmt.Println(arrays.Nrow(), arrays.Names(), arrays.Notes())
	// Output: 2271 [Clone Chromosome Position Coriell.05296 Coriell.13330] []
}

func TestTablesAreWhole(t *testing.T) {
	for f, want := range map[*frame.Frame][2]int{
		datasets.WellLog(): {675, 2}, datasets.CanadaCO2(): {215, 2}, datasets.CoalDisasters(): {111, 2},
		datasets.SIDS(): {100, 5}, datasets.SIDSBorders(): {246, 2}, datasets.Meat(): {215, 103},
	} {
		if f.Nrow() != want[0] || len(f.Names()) != want[1] || len(f.Notes()) > 0 {
			t.Errorf("want %v, got %v", want, f)
		}
	}
}
