// Importer is a program in a module of its own that uses the library.
package main

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/plotting"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx, y, chain := context.Background(), []float64{0, 0, 4, 4}, graph.Chain(4)
	identity := mat.NewDiagDense(4, []float64{1, 1, 1, 1})
	fmt.Printf("%.9g %.9g %.9g\n",
		must(must(onedim.Fit(ctx, y, onedim.Options{})).At(0, 2)),
		must(must(graph.Fit(ctx, y, chain, graph.Options{})).At(0, 2)),
		must(must(general.Fit(ctx, identity, y, chain, 0, general.Options{})).At(2)))

	if err := must(plotting.Genome(must(cgh.Fit(datasets.Coriell())))).Save("genome.svg"); err != nil {
		log.Fatal(err)
	}
}
