package plotting_test

import (
	"fmt"
	"io"
	"log"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/plotting"
)

func Example() {
	fit, err := fusedlasso.Fit1D(datasets.Coriell(), "Coriell.05296")
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plotting.Fit(fit) // in a notebook, end the cell with this call
	if err != nil {
		log.Fatal(err)
	}
	figure.Title = "GM05296"
	figure.Plot().Y.Label.Text = "log2 ratio"
	fmt.Println(figure, figure.Encode(io.Discard, "pdf")) // or figure.Save("fit.pdf")
	// Output: figure: data and fit, GM05296. <nil>
}

func ExampleGenome() {
	result, err := cgh.Fit(datasets.Coriell())
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plotting.Genome(result)
	if err != nil {
		log.Fatal(err)
	}
	for _, panel := range figure.Plots() {
		fmt.Println(panel.Title.Text)
	}
	// Output:
	// Coriell.05296
	// Coriell.13330
}
