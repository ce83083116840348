package fusedlasso

import (
	"fmt"
	"math"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

// A graph this small has its whole path in milliseconds, and with it the exact
// least point of a criterion. A larger one is solved at each lambda2 in turn.
const smallNodes, smallEdges = 1000, 5000

// FitGraph fits a column whose rows are the nodes of a graph, pulling together
// the rows that an edge joins. By default SURE chooses lambda2, or for counts
// the deviance of events that were held out.
//
// The edges are a *graph.Graph on the rows, a [][2]int of rows, a GAL file, or
// a table in any form that the data may take: an adjacency matrix, or a row for
// each edge. Its nodes are row numbers or names (see Options.Node), and it may
// have a column of weights. Edges have no direction, and one that is listed
// twice counts twice. Those to nodes that the data lack are left out.
//
// A row that is left out takes its edges with it, unless it lies between just
// two neighbours: then it joins them by its weaker edge, as in [Fit1D].
func FitGraph(data any, column string, edges any, options ...Options) (*Fit, error) {
	opt, err := settle(options, graphKind)
	if err != nil {
		return nil, err
	}
	l1Column, _ := opt.L1Weights.(string)
	o, err := observe(data, column, opt, l1Column)
	if err != nil {
		return nil, err
	}
	if !opt.Fill && len(o.rows) < len(o.observed) {
		o.notes[len(o.notes)-1] += fmt.Sprintf("; %v fills such rows from their neighbours", fillOption)
	}
	g, names, err := o.graphOnRows(edges, opt)
	if err != nil {
		return nil, err
	}
	if !opt.Fill || len(o.rows) == g.Len() {
		return o.fitNetwork(g, names, o.used(o.observed), o.used(o.weights), opt)
	}
	// Rows without a value must have no say in the choice.
	chosen := &Fit{lambda2: opt.Lambda2}
	if opt.Choose != asGiven {
		plain := opt
		plain.LoadPath = ""
		if chosen, err = o.fitNetwork(g, names, o.used(o.observed), o.used(o.weights), plain); err != nil {
			return nil, err
		}
	}
	o, y, weights := o.withGaps(g)
	opt.Choose, opt.Lambda2 = asGiven, chosen.lambda2
	f, err := o.fitNetwork(g, names, y, weights, opt)
	if err == nil {
		f.reason, f.remarks, f.curve, f.sigma = chosen.reason, chosen.remarks, chosen.curve, chosen.sigma
	}
	return f, err
}

// fitNetwork fits a signal on the rows in use. The graph and the names are of all rows.
func (o observations) fitNetwork(g *graph.Graph, names []string, y, weights []float64, opt Options) (*Fit, error) {
	g, err := restrict(g, o.rows)
	if err != nil {
		return nil, err
	}
	n := newNetwork(g, y, graph.Options{Weights: weights, MaxLambda2: opt.MaxLambda2, MaxSplitSize: opt.MaxSplitSize})
	if n.l1Weights, err = o.l1WeightsOfRows(opt); err != nil {
		return nil, err
	}
	isSmall := g.Len() <= smallNodes && g.EdgeCount() <= smallEdges
	switch {
	case opt.LoadPath != "":
		err = n.load(opt.LoadPath)
	case isSmall || opt.MaxSplitSize > 0 || opt.MaxLambda2 > 0 && opt.Choose != asGiven:
		n.options.Progress = opt.Progress
		_, err = n.graphPath(opt.context())
		n.options.Progress = nil
	}
	if err != nil {
		return nil, err
	}
	if path := n.cache.Load(); path != nil {
		n.readsPath = isSmall || path.Approximate() || path.MaxLambda2() < math.MaxFloat64
	}
	return n.choose(&Fit{data: o, names: pick(names, o.rows)}, opt)
}
