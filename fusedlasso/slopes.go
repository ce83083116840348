package fusedlasso

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/trend"
	"github.com/fusepath/fusepath/internal/display"
)

const secondsInDay = 24 * 60 * 60

// outlierRounds bounds the fits that it takes to tell outliers from a trend.
const outlierRounds = 3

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
	found, err := searchOf(opt.context(), m.y, m.options.Weights, family{}, 0).Find()
	if err != nil {
		return nil, err
	}
	choice, outliers, err := m.chooseWithout(opt.context(), slices.DeleteFunc(found.Outliers, m.continuesCurve))
	if err != nil {
		return nil, err
	}
	f.solution, f.lambda2 = m.solutionOf(choice.Trend), choice.Lambda
	f.labels, f.reason = m.groups(f.solution, 0), "the bends that stand out from the noise"
	f.sigma, f.correlation = choice.Sigma, choice.Correlation
	if len(outliers) > 0 {
		f.remarkf("took %s, not as bends, first at %s", asOutliers(len(outliers)), f.data.table.Locate(slices.Min(pick(f.data.rows, outliers))))
	}
	if !found.Sloped && len(found.Ends) > 1 && len(found.Ends) < len(choice.Pieces) {
		f.remarkf("the data look like steps, and each jump costs several bends: %v fits steps", degreeOption.To(0))
	}
	if found.Period > 0 {
		f.remarkf("the data have a season of about %s, which a trend either misses or pays for in bends", display.Count(found.Period, "row"))
	}
	return f, nil
}

// continuesCurve reports whether three steps that grow steadily lead to a row
// near an end. A trend fitted without that row could not reach it, so the last
// rows of any steep growth would stay outliers.
func (m slopes) continuesCurve(i int) bool {
	const steps, endRows, mostGrowth = 3, 2, 3
	inward := 1
	if i >= len(m.y)-endRows {
		inward = -1
	}
	if last := i + steps*inward; last < 0 || last >= len(m.y) || inward == 1 && i >= endRows {
		return false
	}
	step := func(k int) float64 { return m.y[i+k*inward] - m.y[i+(k+1)*inward] }
	for k := range steps - 1 {
		if growth := step(k) / step(k+1); !(growth > 1.0/mostGrowth && growth < mostGrowth) {
			return false
		}
	}
	return true
}

// chooseWithout gives suspected outliers no say, as each would cost three bends.
// Those that lie on the trend after all, like the tip of a peak, get it back.
func (m slopes) chooseWithout(ctx context.Context, suspects []int) (choice trend.Choice, outliers []int, err error) {
	options, given := m.options, m.options.Weights
	if given == nil {
		given = slices.Repeat([]float64{1}, len(m.y))
	}
	for round := 1; ; round++ {
		options.Weights = slices.Clone(given)
		for _, i := range suspects {
			options.Weights[i] *= faintWeight
		}
		if choice, err = trend.Choose(ctx, m.y, options); err != nil || round == outlierRounds {
			return choice, suspects, err
		}
		limit := max(outlierLimit(len(m.y))*choice.Sigma, rounding*floats.Norm(m.y, math.Inf(1)))
		outliers = slices.DeleteFunc(slices.Clone(suspects), func(i int) bool {
			return math.Abs(m.y[i]-choice.Values[i])*math.Sqrt(given[i]) <= limit
		})
		if len(outliers) == len(suspects) {
			return choice, outliers, nil
		}
		suspects = outliers
	}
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

// trendAt continues a piece to a row that was left out. Each reaches the first row of the next.
func (f *Fit) trendAt(g gap, labels []int) float64 {
	piece, x := f.pieces[labels[g.before]], f.data.position(g.row)
	if f.data.dates != nil {
		x /= secondsInDay
	}
	return piece.Level + (x-piece.From)*(piece.Slope+piece.Curvature/2*(x-piece.From))
}
