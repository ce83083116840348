package fusedlasso

import (
	"context"
	"io"
	"slices"
	"sync/atomic"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/changepoint"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// A network is a signal on a graph. One that was loaded on its own has only a path.
type network struct {
	g          *graph.Graph
	y          []float64
	options    graph.Options
	l1Weights  []float64
	isComplete bool                        // its nodes are the levels of a factor, or values to cluster
	cache      *atomic.Pointer[graph.Path] // empty until the path is asked for
	readsPath  bool                        // rather than solving afresh
}

func newNetwork(g *graph.Graph, y []float64, options graph.Options) network {
	return network{g: g, y: y, options: options, cache: new(atomic.Pointer[graph.Path])}
}

func (n network) graphPath(ctx context.Context) (*graph.Path, error) {
	if n.cache.Load() == nil {
		path, err := graph.Fit(ctx, n.y, n.g, n.options)
		if err != nil {
			return nil, err
		}
		n.cache.CompareAndSwap(nil, path)
	}
	return n.cache.Load(), nil
}

func (n network) load(file string) error {
	path, err := readPath(file, graph.ReadPath)
	if err != nil {
		return err
	}
	n.cache.Store(path)
	knots := append([]float64{0}, path.Knots()...)
	return checkStored(file, path, n.y, n.options.Weights, n.g, knots[len(knots)/2]/2)
}

func (n network) isApproximate() bool { return n.readsPath && n.cache.Load().Approximate() }

func (n network) choose(f *Fit, opt Options) (*Fit, error) {
	f.model = n
	ctx, options := opt.context(), n.options
	options.Progress = opt.Progress
	if n.isApproximate() {
		f.data.notef("the path is approximate: %v kept large groups from splitting", option.Name("MaxSplitSize"))
	}
	var choice graph.Choice
	var err error
	switch path := n.cache.Load(); {
	case opt.Choose == asGiven:
		return f.moveTo(ctx, opt.Lambda1, opt.Lambda2)
	case opt.Choose == byCV:
		return f.moveToLeastDeviance(n.g, opt)
	case !n.readsPath && opt.Choose == byBIC:
		choice, err = graph.ChooseBIC(ctx, n.y, n.g, options)
	case !n.readsPath:
		choice, err = graph.ChooseSURE(ctx, n.y, n.g, options)
	case opt.Choose == byBIC:
		choice, err = path.ChooseBIC()
	default:
		choice, err = path.ChooseSURE()
	}
	if n.readsPath {
		f.remarkEarlyEnd(Curve(choice), n.cache.Load().MaxLambda2())
	}
	f.remarkCounts()
	f.remarkCommonValue()
	return f.moveToLeast(ctx, opt.Lambda1, Curve(choice), err)
}

// remarkCounts warns that ties mislead a Gaussian criterion on yes-or-no data and sparse counts.
func (f *Fit) remarkCounts() {
	y, zeros := f.data.used(f.data.observed), 0
	for _, v := range y {
		if v != float64(int(v)) || v < 0 {
			return
		}
		if v == 0 {
			zeros++
		}
	}
	if largest := slices.Max(y); len(y) >= 20 && largest == 1 {
		f.remarkf("every value is 0 or 1: if they are outcomes, %v suits them better", familyOption.To("binomial"))
	} else if len(y) >= 20 && largest > 1 && largest < 30 && 4*zeros > len(y) {
		f.remarkf("the values look like small counts: %v suits those better", familyOption.To("poisson"))
	}
}

// remarkCommonValue warns of one value, such as a 0 for "none", that fills much of a graph whose other values seldom tie.
func (f *Fit) remarkCommonValue() {
	const leastShare, fewestOthers = 0.25, 20
	y := slices.Sorted(slices.Values(f.data.used(f.data.observed)))
	ends := changepoint.EndsOfEqual(y)
	common, count, start := 0.0, 0, 0
	for _, end := range ends {
		if end-start > count {
			common, count = y[start], end-start
		}
		start = end
	}
	if others := len(ends) - 1; float64(count) >= leastShare*float64(len(y)) && others >= fewestOthers && count > 10*(len(y)-count)/others {
		f.remarkf("%s are exactly %v and hide the noise of the others, so the fit may be too rough: write NA if they are missing, or set %v",
			display.Count(count, "value"), common, lambda2Option)
	}
}

// remarkEarlyEnd warns of a choice that a longer path might have bettered.
func (f *Fit) remarkEarlyEnd(curve Curve, end float64) {
	if curve.Lambda2 > 0.9*end {
		f.remarkf("%s is least at the end of the path: a larger %v may do better", curve.Criterion, maxOption)
	}
}

func (n network) title() string {
	switch {
	case n.isComplete:
		return "Clusters"
	case n.isApproximate():
		return "Approximate graph Fused Lasso"
	}
	return "Graph Fused Lasso"
}

func (n network) kind() kind {
	if n.isComplete {
		return factorKind
	}
	return graphKind
}

func (n network) graph() *graph.Graph { return n.g }

func (n network) path(ctx context.Context) (io.WriterTo, error) {
	if n.l1Weights != nil {
		return nil, option.Errorf("a graph with %v is solved at one pair of penalties, and has no path", l1Option)
	}
	return n.graphPath(ctx)
}

func (n network) solve(ctx context.Context, lambda1, lambda2 float64) (s solution, err error) {
	if n.readsPath && n.l1Weights == nil {
		return solveSignal(n, n.cache.Load(), lambda1, lambda2)
	}
	options := n.options
	options.L1Weights = n.l1Weights
	if s.coefficients, err = graph.Solve(ctx, n.y, n.g, lambda1, lambda2, options); err != nil {
		return s, err
	}
	s.model, s.fitted, s.rss = n, s.coefficients, squaredError(n.y, s.coefficients, options.Weights)
	labels := n.groups(s, lambda2)
	if s.df = slices.Max(labels) + 1; lambda1 > 0 {
		s.df = nonzeroGroups(s.coefficients, labels)
	}
	return s, nil
}

func (n network) groups(s solution, lambda2 float64) []int {
	switch {
	case n.g == nil:
		labels, _ := n.cache.Load().Groups(lambda2) // solve has accepted lambda2
		return labels
	case n.g.EdgeCount() == n.g.Len()*(n.g.Len()-1)/2:
		return numberedInOrder(s.coefficients)
	}
	return components(n.g, func(u, v int) bool { return s.coefficients[u] == s.coefficients[v] })
}
