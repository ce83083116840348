package trend

import (
	"context"
	"math"

	"github.com/fusepath/fusepath/internal/validate"
)

// The constants were chosen on simulated lines with bends in white and in
// autoregressive noise, and by looking at the fits of real series.
const (
	// A bend counts as two parameters: its place and its size.
	bendParameters = 2
	// Each penalty tried is the last one over penaltyRatio.
	penaltyRatio = 3
	maxPenalties = 60
	// The search ends once a penalty proposes surplus times as many bends as the
	// best fit has, and spareBends more.
	surplus, spareBends = 4, 100
	// Noise is taken to forget its past within 1/memories of the series, or else
	// to be correlated by shortCorrelation at most. Without a bound, any wandering
	// series would be a straight line plus a random walk.
	memories, shortCorrelation = 80, 0.8
	// Residuals correlated beyond smoothCorrelation, or those of pieces shorter
	// than shortPiece on average, may be a smooth curve, which more pieces would
	// follow without end. They are followed only down to visibleShare of the
	// spread about a single piece.
	smoothCorrelation, shortPiece, visibleShare = 0.5, 20, 0.04
	// exactResidual is the residual, as a share of the data's half range, that counts as none.
	exactResidual = 1e-11
)

// A Choice is a trend chosen from the data.
//
// Lambda is the penalty that proposed its bends. Values and Pieces are the
// least-squares fit on the bends that were kept, and so not the solution at Lambda.
type Choice struct {
	Trend
	// Sigma is the residuals' standard deviation at weight 1, and Correlation
	// that between neighbouring residuals, or 0 if it is negative.
	Sigma, Correlation float64
}

// Choose fits a trend with as many pieces as the data support.
//
// Exact solutions at falling penalties propose bends. Each proposal is refitted
// without the penalty, its bends are moved to their best places, and weak ones
// are dropped. The fit with the least BIC wins, under noise that may be
// correlated from one position to the next (autoregressive, of order 1).
// A series that wanders keeps only the bends that shape it.
// Weights are taken for inverse variances, up to a factor.
func Choose(ctx context.Context, y []float64, opt Options) (Choice, error) {
	s, err := newSeries(y, opt)
	if err != nil {
		return Choice{}, err
	}
	ctx = validate.OrBackground(ctx)
	proposal := s.newSpline(nil)
	proposal.fit(0)
	proposal.evaluate()
	price := 0.0
	for _, v := range proposal.violations(0, false) {
		price = max(price, v.excess)
	}
	variation := proposal.pieces[0].onward.rest
	c := chooser{series: s, floor: visibleShare * visibleShare * variation}
	c.best = c.assess(proposal, price)
	c.tried = []candidate{c.best}
	for range maxPenalties {
		bends := len(proposal.pieces) - 1
		if c.best.exact || bends > surplus*len(c.best.bends)+spareBends || 4*bends > 3*len(s.x) {
			break
		}
		price /= penaltyRatio
		if err := proposal.solve(ctx, price); err != nil {
			return Choice{}, err
		}
		if err := c.simplify(ctx, proposal.bends(), price); err != nil {
			return Choice{}, err
		}
	}
	if err := c.keepNotable(ctx, variation); err != nil {
		return Choice{}, err
	}
	c.passOverRounding()
	final := s.newSpline(c.best.bends)
	final.fit(0)
	final.evaluate()
	return Choice{
		Trend:       final.trend(math.Ldexp(c.best.price, -s.penaltyExponent()), opt),
		Sigma:       math.Sqrt(c.best.variance*s.wUnit) * s.yUnit,
		Correlation: c.best.correlation,
	}, final.checkPrecision()
}

// A chooser keeps the best fit so far.
type chooser struct {
	*series
	floor float64 // the sum of squares below which smooth residuals do not matter
	best  candidate
	tried []candidate
}

func (c *chooser) maxCorrelation() float64 {
	return max(shortCorrelation, 1-memories/float64(len(c.x)))
}

// A candidate is a least-squares fit with its score; lower is better.
type candidate struct {
	bends                                    []int
	price, rss, score, variance, correlation float64
	exact                                    bool
}

// simplify refines the proposed bends at a rising cost for each, from what white
// noise would call for, until the score has clearly passed its best.
func (c *chooser) simplify(ctx context.Context, bends []int, price float64) error {
	sp := c.newSpline(bends)
	sp.fit(0)
	sp.evaluate()
	perBend := bendParameters * math.Log(float64(len(c.x)))
	least := math.Inf(1)
	for cost := perBend * c.assess(sp, price).variance / 2; len(sp.pieces) > 1; cost *= 2 {
		if err := sp.refine(ctx, cost); err != nil {
			return err
		}
		fit := c.assess(sp, price)
		if c.tried = append(c.tried, fit); fit.score < c.best.score {
			c.best = fit
		}
		// No correlation that is allowed for makes a bend dearer than this.
		dearest := perBend * (fit.variance + c.floor/float64(len(c.x))) * 2 / (1 - c.maxCorrelation())
		if least = min(least, fit.score); fit.score > least+perBend || cost > dearest || fit.exact {
			break
		}
	}
	return nil
}

func (c *chooser) areShort(pieces int) bool { return pieces*shortPiece > len(c.x) }

// assess scores a least-squares fit by BIC, with the variance and the
// correlation of the noise estimated from its own residuals.
func (c *chooser) assess(sp *spline, price float64) candidate {
	var sum, lagged, first, last, weight float64
	for i, value := range sp.values {
		residual := math.Sqrt(c.w[i]) * (c.y[i] - value)
		if i == 0 {
			first = residual
		}
		sum, lagged, last, weight = sum+residual*residual, lagged+residual*last, residual, weight+c.w[i]
	}
	n, parameters := float64(c.rows[len(c.x)]), float64(c.degree+1+bendParameters*(len(sp.pieces)-1))
	fit := candidate{bends: sp.bends(), price: price, rss: sum}
	if least := weight * exactResidual * exactResidual; sum <= least {
		fit.exact, sum, lagged, first, last = true, least, 0, 0, 0
	}
	fit.variance, fit.correlation = (sum+c.scatter)/max(n-parameters, 1), max(lagged/sum, 0)
	rho := min(fit.correlation, c.maxCorrelation())
	innovations := c.scatter + sum - 2*rho*lagged + rho*rho*(sum-first*first-last*last)
	if !fit.exact && (fit.correlation > smoothCorrelation || c.areShort(len(sp.pieces))) {
		innovations += c.floor
	}
	// As in the corrected AIC, parameters cost more as they use up the points.
	fit.score = n*math.Log(innovations) - math.Log(1-rho*rho) + parameters*math.Log(n)*n/max(n-parameters-1, 0)
	return fit
}
