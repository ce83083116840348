package inference_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fusepath/fusepath/fusedlasso/inference"
)

func ExampleTest() {
	y := []float64{
		0.3, -0.8, 0.5, -0.2, 1.1, -0.4, 0.1, -1.0, 0.6, 0.0,
		4.2, 3.5, 4.9, 3.8, 4.4, 3.1, 4.0, 4.6, 3.4, 2.9,
	}
	result, err := inference.Test(context.Background(), y, inference.Segments(3), inference.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range result.Boundaries {
		fmt.Printf("row %d: step %.1f (%.1f to %.1f), p = %.1g\n", b.Row, b.Step, b.Low, b.High, b.PValue)
	}
	// Output:
	// row 8: step 0.3 (-14.0 to 1.8), p = 0.8
	// row 10: step 3.9 (2.9 to 4.8), p = 2e-14
}
