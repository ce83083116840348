package fusedlasso

import (
	"context"
	"errors"
	"io"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/trend"
)

const secondsInDay = 24 * 60 * 60

// slopes is trend filtering, whose penalty goes by the name lambda2.
type slopes struct {
	y       []float64
	options trend.Options
}

func newSlopes(o *observations, degree int) slopes {
	positions := make([]float64, len(o.rows))
	for i, row := range o.rows {
		if positions[i] = o.position(row); o.dates != nil {
			positions[i] /= secondsInDay
		}
	}
	return slopes{o.used(o.observed), trend.Options{Degree: degree, Positions: positions, Weights: o.used(o.weights)}}
}

func (m slopes) choose(f *Fit, opt Options) (*Fit, error) {
	if f.model = m; opt.Choose == asGiven {
		return f.moveTo(opt.context(), 0, opt.Lambda2)
	}
	choice, err := trend.Choose(opt.context(), m.y, m.options)
	if err != nil {
		return nil, err
	}
	f.solution, f.lambda2 = m.solutionOf(choice.Trend), choice.Lambda
	f.labels, f.reason = m.groups(f.solution, 0), "the bends that stand out from the noise"
	f.sigma, f.correlation = choice.Sigma, choice.Correlation
	return f, nil
}

func (m slopes) solve(ctx context.Context, lambda1, lambda2 float64) (solution, error) {
	if lambda1 != 0 {
		return solution{}, errors.New("a trend has no lambda1: give 0")
	}
	fit, err := trend.Fit(ctx, m.y, lambda2, m.options)
	return m.solutionOf(fit), err
}

func (m slopes) solutionOf(fit trend.Trend) solution {
	return solution{
		model: m, coefficients: fit.Values, fitted: fit.Values, pieces: fit.Pieces,
		df: len(fit.Pieces) + fit.Degree, rss: squaredError(m.y, fit.Values, m.options.Weights),
	}
}

func (m slopes) groups(s solution, _ float64) []int {
	ends := make([]int, len(s.pieces))
	for k, piece := range s.pieces {
		ends[k] = piece.End
	}
	return labelsOf(ends)
}

func (m slopes) title() string {
	if m.options.Degree == 1 {
		return "Joined lines"
	}
	return "Joined parabolas"
}

func (m slopes) kind() kind          { return trendKind }
func (m slopes) graph() *graph.Graph { return graph.Chain(len(m.y)) }

func (m slopes) path(context.Context) (io.WriterTo, error) {
	return nil, errors.New("a trend of degree 1 or 2 is solved at one penalty, and has no path")
}

// pieceColumns returns what [Fit.Segments] adds for a trend.
func (f *Fit) pieceColumns() []any {
	var slopes, curvatures []float64
	for _, piece := range f.pieces {
		slopes, curvatures = append(slopes, piece.Slope), append(curvatures, piece.Curvature)
	}
	if f.Degree() == 1 {
		return []any{"slope", slopes}
	}
	return []any{"slope", slopes, "curvature", curvatures}
}

// Degree returns that of a trend's pieces, and 0 for any other fit.
func (f *Fit) Degree() int {
	m, _ := f.orEmpty().model.(slopes)
	return m.options.Degree
}

// trendAt continues the nearest piece to a row that was left out.
func (f *Fit) trendAt(g gap, labels []int) float64 {
	piece, x := f.pieces[labels[g.before]], f.data.position(g.row)
	if f.data.dates != nil {
		x /= secondsInDay
	}
	if g.before != g.after {
		return f.fitted[g.before] + g.share*(f.fitted[g.after]-f.fitted[g.before])
	}
	return piece.Level + (x-piece.From)*(piece.Slope+piece.Curvature/2*(x-piece.From))
}
