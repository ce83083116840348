package trend_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fusepath/fusepath/fusedlasso/trend"
)

func ExampleSolve() {
	values, err := trend.Solve(context.Background(), []float64{0, 1, 2, 3, 2, 1, 0}, 0.5, trend.Options{Degree: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", values)
	// Output: [0.17 1.04 1.90 2.77 1.90 1.04 0.17]
}

func ExampleChoose() {
	years := []float64{2000, 2001, 2002, 2004, 2005, 2006, 2008, 2009, 2010, 2011, 2013, 2014, 2015, 2016}
	sales := []float64{10.2, 11.9, 14.1, 17.8, 20.1, 22.2, 25.9, 25.1, 23.8, 23.1, 20.9, 20.2, 18.9, 18.0}
	choice, err := trend.Choose(context.Background(), sales, trend.Options{Degree: 1, Positions: years})
	if err != nil {
		log.Fatal(err)
	}
	for _, piece := range choice.Pieces {
		fmt.Printf("%v to %v: %+.1f a year\n", piece.From, piece.To, piece.Slope)
	}
	// Output:
	// 2000 to 2008: +2.0 a year
	// 2008 to 2016: -1.0 a year
}
