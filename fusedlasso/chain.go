package fusedlasso

import (
	"cmp"
	"io"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/display"
)

// Fit1D fits a step function to a column, taking its rows in order, or in the
// order of Options.Position. By default BIC chooses lambda2.
//
// The rows on either side of one that is left out become neighbours.
func Fit1D(data any, column string, options ...Options) (*Fit, error) {
	opt, err := settle(options, chainKind)
	if err != nil {
		return nil, err
	}
	o, err := observe(data, column, opt)
	if err != nil {
		return nil, err
	}
	var path *onedim.Path
	if opt.LoadPath == "" {
		path, err = onedim.Fit(opt.context(), o.used(o.observed), onedim.Options{Weights: o.used(o.weights)})
	} else if path, err = readPath(opt.LoadPath, onedim.ReadPath); err == nil {
		err = o.checkStored(opt.LoadPath, path, graph.Chain(len(o.rows)), path.FusedAt()/16)
	}
	if err != nil {
		return nil, err
	}
	return chain{path}.choose(&Fit{data: o}, opt)
}

type chain struct{ *onedim.Path }

func (c chain) choose(f *Fit, opt Options) (*Fit, error) {
	f.model = c
	switch {
	case opt.Segments != 0:
		lambda2, err := c.Lambda2For(opt.Segments)
		if err != nil {
			return nil, err
		}
		f.reason = "chosen for at most " + display.Count(opt.Segments, "segment")
		return f.moveTo(opt.Lambda1, lambda2)
	case opt.Choose == byBIC:
		choice, err := c.ChooseBIC()
		return f.moveToLeast(opt.Lambda1, Curve(choice), err)
	case opt.Choose == bySURE:
		choice, err := c.ChooseSURE()
		return f.moveToLeast(opt.Lambda1, Curve(choice), err)
	}
	return f.moveTo(opt.Lambda1, opt.Lambda2)
}

func (c chain) kind() kind          { return chainKind }
func (c chain) title() string       { return "1-D Fused Lasso" }
func (c chain) path() io.WriterTo   { return c.Path }
func (c chain) graph() *graph.Graph { return graph.Chain(c.Len()) }

func (c chain) solve(lambda1, lambda2 float64) (solution, error) {
	return solveSignal(c, c.Path, lambda1, lambda2)
}

func (c chain) groups(s solution, _ float64) []int {
	labels := make([]int, len(s.coefficients))
	for i := 1; i < len(labels); i++ {
		if labels[i] = labels[i-1]; s.coefficients[i] != s.coefficients[i-1] {
			labels[i]++
		}
	}
	return labels
}

func (c chain) events() []event {
	times := c.FuseTimes()
	boundaries := sequence(len(times))
	slices.SortFunc(boundaries, func(a, b int) int { return cmp.Or(cmp.Compare(times[a], times[b]), a-b) })
	// A run's length is kept at both of its ends.
	lengths := slices.Repeat([]int{1}, c.Len())
	events := make([]event, len(times))
	for k, i := range boundaries {
		left, right := lengths[i], lengths[i+1]
		events[k] = event{times[i], "fuse", [2]int{i, i + 1}, [2]int{left, right}}
		lengths[i-left+1], lengths[i+right] = left+right, left+right
	}
	return events
}

// A signalPath has a coefficient for each observation.
type signalPath interface {
	Len() int
	At(lambda1, lambda2 float64) ([]float64, error)
	DF(lambda1, lambda2 float64) (int, error)
	RSS(lambda1, lambda2 float64) (float64, error)
}

func solveSignal(m model, path signalPath, lambda1, lambda2 float64) (s solution, err error) {
	if s.coefficients, err = path.At(lambda1, lambda2); err != nil {
		return s, err
	}
	if s.df, err = path.DF(lambda1, lambda2); err != nil {
		return s, err
	}
	s.model, s.fitted = m, s.coefficients
	s.rss, err = path.RSS(lambda1, lambda2)
	return s, err
}
