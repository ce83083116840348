package glm_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/glm"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// Four age bands, of which the two younger and the two older share a rate.
func ExampleFit() {
	bands := mat.NewDiagDense(4, []float64{1, 1, 1, 1})
	cases, years := []float64{10, 22, 52, 24}, []float64{1000, 2000, 1000, 500}
	model, err := glm.Fit(context.Background(), bands, cases, graph.Chain(4), glm.Poisson, 0, 4, glm.Options{Exposure: years})
	if err != nil {
		log.Fatal(err)
	}
	rates, err := model.Predict(bands)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", rates)
	// Output: [0.0120 0.0120 0.0480 0.0480]
}
