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
