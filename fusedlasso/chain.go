package fusedlasso

import (
	"cmp"
	"context"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/display"
)

// Fit1D fits a step function to a column, taking its rows in order, or in the
// order of Options.Position. With Options.Degree it fits lines or parabolas.
//
// With no penalty given it reports the changes that stand out from the noise,
// at their unshrunk levels: see [Fit.Refitted]. The noise may be correlated,
// uneven or counted, and may have outliers.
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
	if opt.Position == "" {
		o.noteShuffledDates()
	}
	if opt.Fill {
		o.findGaps()
	}
	if opt.Degree > 0 {
		return newSlopes(&o, opt.Degree).choose(&Fit{data: o}, opt)
	}
	f := &Fit{data: o}
	c, err := f.chainBesideSearch(opt)
	if err != nil {
		return nil, err
	}
	return c.choose(f, opt)
}

// chainBesideSearch computes the path, and meanwhile any search for changes, which is mostly on one core.
func (f *Fit) chainBesideSearch(opt Options) (c chain, err error) {
	if opt.Choose != byChanges || opt.LoadPath != "" {
		return f.data.chain(opt)
	}
	var path errgroup.Group
	path.Go(func() (err error) { c, err = f.data.chain(opt); return err })
	_, searchErr := f.changes(opt)
	err = cmp.Or(path.Wait(), searchErr)
	return c, err
}

func (o *observations) chain(opt Options) (c chain, err error) {
	y, weights := o.used(o.observed), o.used(o.weights)
	if opt.LoadPath == "" {
		c.Path, err = onedim.Fit(opt.context(), y, onedim.Options{Weights: weights})
	} else if c.Path, err = readPath(opt.LoadPath, onedim.ReadPath); err == nil {
		err = checkStored(opt.LoadPath, c.Path, y, weights, c.graph(), c.FusedAt()/16)
	}
	return c, err
}

type chain struct{ *onedim.Path }

func (c chain) choose(f *Fit, opt Options) (*Fit, error) {
	f, err := c.choosePenalty(f, opt)
	if err != nil || !opt.PValues {
		return f, err
	}
	return f.test(opt)
}

func (c chain) choosePenalty(f *Fit, opt Options) (*Fit, error) {
	f.model = c
	ctx := opt.context()
	switch {
	case opt.Segments != 0:
		lambda2, err := c.Lambda2For(opt.Segments)
		if err != nil {
			return nil, err
		}
		f.reason = "chosen for at most " + display.Count(opt.Segments, "segment")
		return f.moveTo(ctx, opt.Lambda1, lambda2)
	case opt.Choose == byChanges:
		return c.chooseChanges(f, opt)
	case opt.Choose == byBIC:
		choice, err := c.ChooseBIC()
		return f.moveToLeast(ctx, opt.Lambda1, Curve(choice), err)
	case opt.Choose == bySURE:
		choice, err := c.ChooseSURE()
		return f.moveToLeast(ctx, opt.Lambda1, Curve(choice), err)
	case opt.Choose == byCV:
		return f.moveToLeastDeviance(c.graph(), opt)
	}
	return f.moveTo(ctx, opt.Lambda1, opt.Lambda2)
}

func (c chain) kind() kind                                { return chainKind }
func (c chain) title() string                             { return "1-D Fused Lasso" }
func (c chain) path(context.Context) (io.WriterTo, error) { return c.Path, nil }
func (c chain) graph() *graph.Graph                       { return graph.Chain(c.Len()) }

func (c chain) solve(_ context.Context, lambda1, lambda2 float64) (solution, error) {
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
