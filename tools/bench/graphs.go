package main

import (
	"context"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // for photographs
	_ "image/png"
	"math/rand/v2"
	"os"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func (s settings) pictureRows() (rows []row) {
	add := func(name string, side int, w work) {
		in := pictureOf(s.side(side))
		rows = append(rows, solverRow(name, in, w), solverRow(name+"/8bit", eightBit(in), w))
	}
	add("graph/100", 100, picturePathAndFifty)
	add("graph/100-whole", 100, graphWholePath)
	add("graph/200", 200, picturePathAndFifty)
	add("solve/512", 512, pictureSolve)
	add("solve/2048", 2048, pictureSolve)
	if s.Photograph == "" {
		return rows
	}
	photograph, err := photographOf(s.Photograph)
	for _, lambda2 := range []float64{0.05, 0.1, 0.5} {
		r := solverRow(fmt.Sprint("solve/photograph-", lambda2), photograph, graphSolve(lambda2))
		if err != nil {
			r.measure = func(context.Context, string) (result, error) { return result{}, err }
			r.save = func(string) error { return err }
		}
		rows = append(rows, r)
	}
	return rows
}

func (s settings) networkRows() []row {
	star, tree, hubs := starOf(s.length(100_000)), hubsOf("tree", s.length(100_000), 1), hubsOf("hubs", s.length(50_000), 3)
	complete := completeOf(s.length(1_000_000))
	return []row{
		solverRow("solve/star", star, graphSolve(0.3)),
		solverRow("solve/tree", tree, graphSolve(0.3)),
		solverRow("solve/hubs", hubs, graphSolve(0.3)),
		solverRow("solve/complete", complete, graphSolve(0.5/float64(complete.points))),
		solverRow("sure/hubs", hubs, graphSURE),
		solverRow("graph/star", star, graphWholePath),
		solverRow("graph/tree", tree, graphWholePath),
		solverRow("graph/hubs", hubs, graphWholePath),
		solverRow("graph/clique", cliqueOf(s.side(2000)), graphWholePath),
		solverRow("graph/complete", complete, graphWholePath),
		solverRow("graph/complete-weighted", levelsOf(s.side(2000)), graphWholePath),
	}
}

// photographOf reads a picture as grey levels from 0 to 1.
func photographOf(name string) (input, error) {
	file, err := os.Open(name)
	if err != nil {
		return input{}, err
	}
	defer file.Close()
	picture, _, err := image.Decode(file)
	if err != nil {
		return input{}, fmt.Errorf("%s: %w", name, err)
	}
	box := picture.Bounds()
	return input{fmt.Sprintf("photograph-%dx%d", box.Dy(), box.Dx()), box.Dx() * box.Dy(), func(uint64) problem {
		y := make([]float64, box.Dx()*box.Dy())
		for i := range y {
			y[i] = float64(color.GrayModel.Convert(picture.At(box.Min.X+i%box.Dx(), box.Min.Y+i/box.Dx())).(color.Gray).Y) / 255
		}
		return problem{y: y, graph: graph.Grid(box.Dy(), box.Dx())}
	}}, nil
}

// networkOf lays a signal over n nodes with the given edges.
func networkOf(name string, n int, edges func(seed uint64) [][2]int) input {
	return input{fmt.Sprint(name, "-", n), n, func(seed uint64) problem {
		y, _ := datasets.Signal(n, seed)
		g, _ := graph.New(n, edges(seed)) // the solvers refuse the nil that comes with an error
		return problem{y: y, graph: g, isNetwork: true}
	}}
}

func starOf(n int) input {
	return networkOf("star", n, func(uint64) (edges [][2]int) {
		for v := 1; v < n; v++ {
			edges = append(edges, [2]int{0, v})
		}
		return edges
	})
}

// hubsOf joins each new node to some earlier ones, drawn in proportion to their degree.
func hubsOf(name string, n, links int) input {
	return networkOf(name, n, func(seed uint64) [][2]int {
		random, edges := rand.New(rand.NewPCG(seed, 2)), [][2]int{{0, 1}}
		for v := 2; v < n; v++ {
			earlier := len(edges)
			for range links {
				edges = append(edges, [2]int{edges[random.IntN(earlier)][random.IntN(2)], v})
			}
		}
		return edges
	})
}

// cliqueOf lists every pair.
func cliqueOf(n int) input {
	return networkOf("clique", n, func(uint64) [][2]int { return graph.Complete(n).Edges() })
}

func completeOf(n int) input {
	return input{fmt.Sprint("complete-", n), n, func(seed uint64) problem {
		y, _ := datasets.Signal(n, seed)
		return problem{y: y, graph: graph.Complete(n)}
	}}
}

// levelsOf stands for the levels of a factor, each seen from 1 to 50 times.
func levelsOf(n int) input {
	return input{fmt.Sprint("levels-", n), n, func(seed uint64) problem {
		p, random := completeOf(n).make(seed), rand.New(rand.NewPCG(seed, 1))
		for range n {
			p.weights = append(p.weights, float64(1+random.IntN(50)))
		}
		return p
	}}
}
