package general_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func Example() {
	x, y, truth := datasets.Regression(100, 10, 1)
	path, err := general.Fit(context.Background(), x, y, graph.Chain(10), 10, general.Options{Intercept: true})
	if err != nil {
		log.Fatal(err)
	}
	choice, _ := path.ChooseBIC()
	beta, _ := path.At(choice.Lambda2)
	fmt.Printf("truth %.1f\nfit   %.1f\n", truth, beta)
	// Output:
	// truth [0.0 0.0 0.0 0.0 1.0 1.0 2.0 2.0 0.0 0.0]
	// fit   [0.0 0.0 0.0 0.0 0.8 0.8 1.7 1.9 0.0 -0.2]
}

func ExamplePath_Events() {
	x := mat.NewDiagDense(3, []float64{1, 1, 1})
	path, err := general.Fit(context.Background(), x, []float64{5, 0, 3}, graph.Chain(3), 1, general.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, event := range path.Events() {
		beta, _ := path.At(event.Lambda2)
		fmt.Printf("%.2f %-8v %.2f\n", event.Lambda2, event.Kind, beta)
	}
	// Output:
	// 0.50 activate [3.50 0.00 1.50]
	// 1.00 fuse     [3.00 1.00 1.00]
	// 2.33 fuse     [1.67 1.67 1.67]
}

func ExampleLasso() {
	x := mat.NewDense(3, 2, []float64{1, 0, 1, 1, 0, 1})
	path, err := general.Lasso(context.Background(), x, []float64{2, 3, 1}, general.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path)
	for _, lambda1 := range path.Knots() {
		beta, _ := path.At(lambda1)
		fmt.Printf("%.1f %.1f\n", lambda1, beta)
	}
	// Output:
	// lasso path: 2 columns, 3 knots, zero from lambda1 = 5
	// 5.0 [0.0 0.0]
	// 3.0 [1.0 0.0]
	// 0.0 [2.0 1.0]
}

func ExampleCrossValidate() {
	x, y, _ := datasets.Regression(100, 10, 1)
	cv, err := general.CrossValidate(context.Background(), x, y, graph.Chain(10), general.CVOptions{Folds: 5, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	beta, _ := cv.OneSE.Path.At(cv.OneSE.Lambda2)
	fmt.Printf("%v\n%.1f\n", cv, beta)
	// Output:
	// 5-fold cross-validation over 6 x 81 penalties
	// minimum: lambda1 = 2.248, lambda2 = 9.847, df 4, MSE 1.137 (SE 0.18)
	// one SE:  lambda1 = 6.745, lambda2 = 24.77, df 3, MSE 1.302 (SE 0.19)
	// [0.0 0.0 0.0 0.0 0.9 0.9 1.6 1.6 0.1 0.0]
}

func ExampleRankError() {
	x, y := mat.NewDense(1, 2, []float64{1, 0.5}), []float64{3}
	_, err := general.Fit(context.Background(), x, y, graph.Chain(2), 1, general.Options{})
	var rank *general.RankError
	if !errors.As(err, &rank) {
		log.Fatal(err)
	}
	fmt.Println("rank", rank.Rank, "dependent column", rank.Column)

	path, err := general.Fit(context.Background(), x, y, graph.Chain(2), 1, general.Options{Ridge: rank.Ridge})
	if err != nil {
		log.Fatal(err)
	}
	beta, _ := path.At(1)
	fmt.Printf("%.2f\n", beta)
	// Output:
	// rank 1 dependent column 1
	// [1.11 1.11]
}

func ExampleReadPath() {
	x, y, _ := datasets.Regression(100, 10, 1)
	path, err := general.Fit(context.Background(), x, y, graph.Chain(10), 0, general.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if _, err := path.WriteTo(&file); err != nil {
		log.Fatal(err)
	}
	fmt.Println(general.ReadPath(&file))
	// Output:
	// regression path at lambda1 = 0: 100 x 10 design, 10 knots, 9 events, constant from lambda2 = 213 <nil>
}
