package datasets_test

import (
	"fmt"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func ExampleCoriell() {
	arrays := datasets.Coriell()
	fmt.Println(arrays.Nrow(), arrays.Names(), arrays.Notes())
	// Output: 2271 [Clone Chromosome Position Coriell.05296 Coriell.13330] []
}

func TestTablesAreWhole(t *testing.T) {
	for name, want := range map[string][2]int{
		"well_log.csv": {675, 2}, "co2_canada.csv": {215, 2}, "coal.csv": {111, 2},
		"sids.csv": {100, 5}, "sids_borders.csv": {246, 2}, "meat.csv": {215, 103},
	} {
		if f := table(name); f.Nrow() != want[0] || len(f.Names()) != want[1] || len(f.Notes()) > 0 {
			t.Errorf("%s: %v", name, f)
		}
	}
}
