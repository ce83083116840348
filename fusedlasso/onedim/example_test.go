package onedim_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
)

func Example() {
	y := []float64{0.1, -0.1, 0, 2.1, 1.9, 2}
	path, err := onedim.Fit(context.Background(), y, onedim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path)
	for _, lambda2 := range []float64{0.3, 3} {
		solution, _ := path.At(0, lambda2)
		fmt.Printf("%.1f\n", solution)
	}
	// Output:
	// 1-D path of 6 points, all fused at lambda2 = 3
	// [0.1 0.1 0.1 1.9 1.9 1.9]
	// [1.0 1.0 1.0 1.0 1.0 1.0]
}

func ExamplePath_Lambda2For() {
	path, _ := onedim.Fit(context.Background(), []float64{0, 0, 3, 1, 8}, onedim.Options{})
	lambda2, _ := path.Lambda2For(3)
	segments, _ := path.Segments(0, lambda2)
	fmt.Println(lambda2, segments)
	// Output: 0.5 [{0 2 0.25} {2 4 2} {4 5 7.5}]
}

func ExamplePath_ChooseBIC() {
	y, _ := datasets.Signal(10_000, 1)
	path, _ := onedim.Fit(context.Background(), y, onedim.Options{})
	choice, _ := path.ChooseBIC()
	fmt.Printf("noise %.1f, lambda2 %.0f\n", choice.Sigma, choice.Lambda2)
	// Output: noise 0.2, lambda2 9
}

func ExampleReadPath() {
	path, _ := onedim.Fit(context.Background(), []float64{1, 5, 2}, onedim.Options{})
	var file bytes.Buffer
	if _, err := path.WriteTo(&file); err != nil {
		log.Fatal(err)
	}
	fmt.Println(onedim.ReadPath(&file))
	// Output: 1-D path of 3 points, all fused at lambda2 = 1.66667 <nil>
}
