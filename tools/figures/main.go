// Figures redraws the pictures of the manual's guides and of its page on plots.
// Run it from the root of the checkout:
//
//	go run ./tools/figures
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/plotting"
)

type options = fusedlasso.Options

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	chromosome := must(datasets.Coriell().Where("Chromosome", 10))
	gain := must(fusedlasso.Fit1D(chromosome, "Coriell.05296", options{Position: "Position", PValues: true}))
	sids := must(fusedlasso.FitGraph(datasets.SIDS(), "deaths", datasets.SIDSBorders(), options{Family: "poisson", Exposure: "births"}))
	picture, _ := datasets.Picture(40, 1)
	for name, figure := range map[string]*plotting.Figure{
		"well-log": must(plotting.Fit(must(fusedlasso.Fit1D(datasets.WellLog(), "value")))),
		"slopes":   must(plotting.Fit(must(fusedlasso.Fit1D(datasets.CanadaCO2(), "co2", options{Position: "year", Degree: 1})))),
		"counts":   must(plotting.Fit(must(fusedlasso.Fit1D(datasets.CoalDisasters(), "disasters", options{Position: "year", Family: "poisson"})))),
		"p-values": must(plotting.Fit(gain)),
		"joint":    must(plotting.Joint(must(fusedlasso.FitJoint(datasets.Coriell(), []string{"Coriell.05296", "Coriell.13330"})))),
		"map":      must(plotting.Fit(sids)),
		"factor":   must(plotting.Fit(must(fusedlasso.FitFactor(datasets.Coriell(), "Coriell.05296", "Chromosome")))),
		"spectra":  must(plotting.Fit(must(fusedlasso.FitRegression(datasets.Meat(), "fat", options{Predictors: []string{"ch1..ch100"}})))),
		"paths":    must(plotting.Paths(gain)),
		"tree":     must(plotting.Tree(gain)),
		"curve":    must(plotting.Curve(sids)),
		"images":   must(plotting.Images(must(fusedlasso.FitGraph(picture, "", graph.Grid(40, 40))), 40, 0.05, 0.3, 3)),
	} {
		if err := os.WriteFile(filepath.Join("docs", "images", name+".png"), figure.PNG(), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
