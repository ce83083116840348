package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func ExampleFit() {
	image := []float64{
		0.1, 0.0, 1.9,
		0.2, 2.0, 2.1,
	}
	path, err := graph.Fit(context.Background(), image, graph.Grid(2, 3), graph.Options{})
	if err != nil {
		log.Fatal(err)
	}
	beta, _ := path.At(0, 0.3)
	groups, _ := path.Groups(0.3)
	fmt.Printf("%.2f\n%v\n", beta, groups)
	// Output:
	// [0.40 0.40 1.70 0.40 1.70 1.70]
	// [0 0 1 0 1 1]
}

func ExampleSolve() {
	// A triangle, and a node on its own.
	g, err := graph.New(4, [][2]int{{0, 1}, {1, 2}, {2, 0}})
	if err != nil {
		log.Fatal(err)
	}
	beta, _ := graph.Solve(context.Background(), []float64{1, 2, 9, 5}, g, 0, 1, graph.Options{})
	fmt.Printf("%.1f\n", beta)
	// Output: [2.5 2.5 7.0 5.0]
}
