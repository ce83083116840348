package cgh_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func ExampleFit() {
	result, err := cgh.Fit(datasets.Coriell())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Aberrations())
	// Output:
	// 5 segments in 2 samples
	// sample         chromosome   start     end  probes    mean  stderr  call
	// Coriell.05296  10           65000  110000      41   0.500   0.014  gain
	// Coriell.05296  11           35416   39623      15  -0.651   0.046  loss
	// Coriell.05296  23               0  155000      51   0.692   0.030  gain
	// Coriell.13330  1           156678  240000      47   0.518   0.018  gain
	// Coriell.13330  4           177282  184000      17  -0.839   0.016  loss
}

func ExampleResult_Write() {
	bedGraph := "chr2 0 100 0.1\nchr2 100 200 -0.1\nchr1 0 100 0.7\n"
	result, err := cgh.Fit(strings.NewReader(bedGraph), cgh.Options{Name: "tumour"})
	if err != nil {
		log.Fatal(err)
	}
	if err := result.Write(os.Stdout, "csv"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// sample,chromosome,start,end,probes,mean,stderr,call,genes
	// tumour,chr1,1,100,1,0.7,0.1418555,gain,
	// tumour,chr2,1,200,2,0,0.1,neutral,
}
