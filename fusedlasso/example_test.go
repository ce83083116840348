package fusedlasso_test

import (
	"fmt"
	"log"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// The cell line GM05296 has a gain on chromosome 10.
func Example() {
	chromosome, err := datasets.Coriell().Where("Chromosome", 10)
	if err != nil {
		log.Fatal(err)
	}
	fit, err := fusedlasso.Fit1D(chromosome, "Coriell.05296", fusedlasso.Options{Position: "Position", Segments: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit)
	fmt.Println(fit.Segments())
	// Output:
	// 1-D Fused Lasso of Coriell.05296
	//   data     126 rows used, 11 left out, in order of Position
	//   lambda1  0
	//   lambda2  4.97987, chosen for at most 3 segments
	//   fit      3 segments, 3 df, RSS 4.24438
	// Note: left out 11 rows where "Coriell.05296" is missing, first at coriell.tsv: line 1197
	// 3 rows × 8 columns
	//    segment  first  last   start     end  size     value       mean
	// 0        0      0    56       0   64187    53  0.077464  -0.016496
	// 1        1     57   102   65000  110000    41  0.257289   0.500210
	// 2        2    103   136  110412  142000    32  0.148061  -0.007560
}

func ExampleFitGraph() {
	regions := map[string]any{
		"region": []string{"north", "east", "south", "west"},
		"rate":   []float64{1.0, 1.2, 5.0, 5.4},
	}
	borders := [][2]string{{"north", "east"}, {"east", "south"}, {"south", "west"}, {"west", "north"}}
	fit, err := fusedlasso.FitGraph(regions, "rate", borders, fusedlasso.Options{Lambda2: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit.Coefficients())
	// Output:
	// 4 rows × 3 columns
	//    name   coefficient  segment
	// 0  north          1.6        0
	// 1  east           1.6        0
	// 2  south          4.7        1
	// 3  west           4.7        1
}

func ExampleFitRegression() {
	x, y, _ := datasets.Regression(200, 100, 1)
	data, err := frame.From(x)
	if err != nil {
		log.Fatal(err)
	}
	if data, err = data.With("y", y); err != nil {
		log.Fatal(err)
	}
	fit, err := fusedlasso.FitRegression(data, "y", fusedlasso.Options{Choose: "cv1se"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit.CV().Folds, "folds,", len(fit.Values()), "coefficients")
	// Output: 10 folds, 100 coefficients
}
