package fusedlasso

import (
	"io"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// FitGraph fits a column whose rows are the nodes of a graph, pulling together
// the rows that an edge joins. By default SURE chooses lambda2.
//
// The edges are a *graph.Graph on the rows, a [][2]int of rows, or a table with
// a row for each edge, in any form that the data may take. Its nodes are row
// numbers or names (see Options.Node), and it may have a column of weights.
// Edges have no direction, and one that is listed twice counts twice.
//
// A row that is left out takes its edges with it, unless it lies between just
// two neighbours: then it joins them by its weaker edge, as in [Fit1D].
func FitGraph(data any, column string, edges any, options ...Options) (*Fit, error) {
	opt, err := settle(options, graphKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, column, opt)
	if err != nil {
		return nil, err
	}
	g, names, err := o.graphOnRows(edges, opt)
	if err != nil {
		return nil, err
	}
	if g, err = restrict(g, o.rows); err != nil {
		return nil, err
	}
	path, err := o.graphPath(g, opt)
	if err != nil {
		return nil, err
	}
	return network{path, g}.choose(&Fit{data: o, names: pick(names, o.rows)}, opt)
}

func (o *observations) graphPath(g *graph.Graph, opt Options) (*graph.Path, error) {
	if opt.LoadPath == "" {
		return graph.Fit(opt.context(), o.used(o.observed), g, graph.Options{
			Weights: o.used(o.weights), MaxLambda2: opt.MaxLambda2, MaxSplitSize: opt.MaxSplitSize, Progress: opt.Progress,
		})
	}
	path, err := readPath(opt.LoadPath, graph.ReadPath)
	if err != nil {
		return nil, err
	}
	knots := append([]float64{0}, path.Knots()...)
	return path, o.checkStored(opt.LoadPath, path, g, knots[len(knots)/2]/2)
}

type network struct {
	*graph.Path
	g *graph.Graph
}

func (n network) choose(f *Fit, opt Options) (*Fit, error) {
	f.model = n
	if n.Approximate() {
		f.data.notef("the path is approximate: Options.MaxSplitSize kept large groups from splitting")
	}
	if opt.Choose == asGiven {
		return f.moveTo(opt.Lambda1, opt.Lambda2)
	}
	criterion := n.ChooseSURE
	if opt.Choose == byBIC {
		criterion = n.ChooseBIC
	}
	choice, err := criterion()
	f.data.noteEarlyEnd(Curve(choice), n.MaxLambda2())
	return f.moveToLeast(opt.Lambda1, Curve(choice), err)
}

// noteEarlyEnd warns of a choice that a longer path might have bettered.
func (o *observations) noteEarlyEnd(curve Curve, end float64) {
	if curve.Lambda2 > 0.9*end {
		o.notef("%s is least at the end of the path: a larger Options.MaxLambda2 may do better", curve.Criterion)
	}
}

func (n network) title() string {
	if n.Approximate() {
		return "Approximate graph Fused Lasso"
	}
	return "Graph Fused Lasso"
}

func (n network) kind() kind          { return graphKind }
func (n network) path() io.WriterTo   { return n.Path }
func (n network) graph() *graph.Graph { return n.g }

func (n network) solve(lambda1, lambda2 float64) (solution, error) {
	return solveSignal(n, n.Path, lambda1, lambda2)
}

func (n network) groups(s solution, lambda2 float64) []int {
	if n.g == nil {
		labels, _ := n.Groups(lambda2) // solve has accepted lambda2
		return labels
	}
	return components(n.g, func(u, v int) bool { return s.coefficients[u] == s.coefficients[v] })
}

func (n network) events() []event {
	var events []event
	for _, e := range n.Events() {
		events = append(events, event{e.Lambda2, e.Kind.String(), e.Nodes, e.Sizes})
	}
	return events
}

// components labels the parts of g that hang together by fused edges, in the
// order of their first nodes.
func components(g *graph.Graph, fused func(u, v int) bool) []int {
	parent := sequence(g.Len())
	root := func(node int) int {
		for ; parent[node] != node; node = parent[node] {
			parent[node] = parent[parent[node]]
		}
		return node
	}
	for _, e := range g.Edges() {
		if fused(e[0], e[1]) {
			u, v := root(e[0]), root(e[1])
			parent[max(u, v)] = min(u, v)
		}
	}
	labels, count := make([]int, g.Len()), 0
	for node := range labels {
		if first := root(node); first < node {
			labels[node] = labels[first]
		} else {
			labels[node], count = count, count+1
		}
	}
	return labels
}
