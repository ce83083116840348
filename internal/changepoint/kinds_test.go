package changepoint_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/changepoint"
)

var draws = flag.Int("draws", 100, "series of each kind")

func propose(y, weights []float64, lambda2 float64) ([]int, error) {
	path, err := onedim.Fit(context.Background(), y, onedim.Options{Weights: weights})
	if err != nil {
		return nil, err
	}
	groups, err := path.Segments(0, lambda2)
	ends := make([]int, len(groups))
	for k, g := range groups {
		ends[k] = g.End
	}
	return ends, err
}

// A noise turns levels into values, and may give weights.
type noise func(r *rand.Rand, levels []float64) (weights []float64)

func each(value func(r *rand.Rand, level float64) float64) noise {
	return func(r *rand.Rand, y []float64) []float64 {
		for i := range y {
			y[i] = value(r, y[i])
		}
		return nil
	}
}

var (
	gaussian = each(func(r *rand.Rand, level float64) float64 { return level + r.NormFloat64() })
	rounded  = each(func(r *rand.Rand, level float64) float64 { return math.Round(level + 0.3*r.NormFloat64()) })
	skewed   = each(func(r *rand.Rand, level float64) float64 { return level + r.ExpFloat64() })
	relative = each(func(r *rand.Rand, level float64) float64 { return level * (1 + 0.1*r.NormFloat64()) })
	student  = each(func(r *rand.Rand, level float64) float64 {
		a, b, c := r.NormFloat64(), r.NormFloat64(), r.NormFloat64()
		return level + r.NormFloat64()/math.Sqrt((a*a+b*b+c*c)/3)
	})
	events  = each(func(r *rand.Rand, chance float64) float64 { return math.Floor(chance + r.Float64()) })
	poisson = each(func(r *rand.Rand, rate float64) (count float64) {
		for time := r.ExpFloat64(); time < rate; time += r.ExpFloat64() {
			count++
		}
		return count
	})
)

// correlated is an autoregression of deviation 1, plus independent noise.
func correlated(rho, independent float64) noise {
	return func(r *rand.Rand, y []float64) []float64 {
		e := r.NormFloat64()
		for i := range y {
			e = rho*e + math.Sqrt(1-rho*rho)*r.NormFloat64()
			y[i] += e + independent*r.NormFloat64()
		}
		return nil
	}
}

func averaged(r *rand.Rand, y []float64) []float64 {
	var window [5]float64
	for i := -len(window); i < len(y); i++ {
		if window[(i+5)%5] = r.NormFloat64(); i >= 0 {
			y[i] += (window[0] + window[1] + window[2] + window[3] + window[4]) / math.Sqrt(5)
		}
	}
	return nil
}

// held repeats each value of another noise for least to most rows.
func held(inner noise, least, most int) noise {
	return func(r *rand.Rand, y []float64) []float64 {
		inner(r, y)
		for i := 0; i < len(y); {
			value := y[i]
			for end := min(i+least+r.IntN(most-least+1), len(y)); i < end; i++ {
				y[i] = value
			}
		}
		return nil
	}
}

func outliers(r *rand.Rand, y []float64) []float64 {
	gaussian(r, y)
	for range len(y) / 50 {
		y[r.IntN(len(y))] += (8 + 7*r.Float64()) * float64(1-2*r.IntN(2))
	}
	return nil
}

func weighted(r *rand.Rand, y []float64) []float64 {
	weights := make([]float64, len(y))
	for i := range y {
		weights[i] = math.Exp(4*r.Float64() - 2)
		y[i] += r.NormFloat64() / math.Sqrt(weights[i])
	}
	return weights
}

func louder(r *rand.Rand, y []float64) []float64 {
	for i := range y {
		y[i] += r.NormFloat64() * float64(1+4*(2*i/len(y)))
	}
	return nil
}

// clipped reads exactly 0 at a level far below that, as a machine that is off does.
var clipped = each(func(r *rand.Rand, level float64) float64 { return max(level+r.NormFloat64(), 0) })

// spoilt changes the values of another noise.
func spoilt(inner noise, spoil func(r *rand.Rand, y []float64)) noise {
	return func(r *rand.Rand, y []float64) []float64 {
		weights := inner(r, y)
		spoil(r, y)
		return weights
	}
}

// gap is Gaussian noise in which some rows go a share of the way from the reading before them to that after.
func gap(from, to int, share float64) noise {
	return spoilt(gaussian, func(_ *rand.Rand, y []float64) {
		before, after := y[from-1], y[min(to, len(y)-1)]
		for i := from; i < to; i++ {
			y[i] = before + share*(after-before)*float64(i-from+1)/float64(to-from+1)
		}
	})
}

func midStep(r *rand.Rand, y []float64) { y[len(y)/2] += r.Float64() * (y[len(y)/2-1] - y[len(y)/2]) }

func ramp(_ *rand.Rand, y []float64) { y[199], y[200], y[201] = y[199]+7, y[200]-15, y[201]-7 }

func dropouts(r *rand.Rand, y []float64) {
	for range len(y) / 13 {
		y[r.IntN(len(y))] = 0
	}
}

type kind struct {
	name    string
	noise   noise
	lengths []int
	levels  []float64
}

func alternating(name string, count, length int, step float64) kind {
	k := kind{name: name, noise: gaussian}
	for i := range count {
		k.lengths, k.levels = append(k.lengths, length), append(k.levels, step*float64(i%2))
	}
	return k
}

var kinds = []kind{
	{"noise, 20 rows", gaussian, []int{20}, []float64{0}},
	{"noise, 100 rows", gaussian, []int{100}, []float64{0}},
	{"noise, 3,000 rows", gaussian, []int{3000}, []float64{0}},
	{"a step of 8", gaussian, []int{100, 100}, []float64{0, 8}},
	{"a step of 2", gaussian, []int{100, 100}, []float64{0, 2}},
	{"a step of 1.5", gaussian, []int{100, 100}, []float64{0, 1.5}},
	{"a step of 4 in 20 rows", gaussian, []int{10, 10}, []float64{0, 4}},
	{"a step of 3 in 50 rows", gaussian, []int{25, 25}, []float64{0, 3}},
	{"four steps", gaussian, []int{70, 60, 90, 50, 80}, []float64{0, 3, -1, 2, 6}},
	{"a staircase", gaussian, []int{40, 40, 40, 40, 40, 40}, []float64{0, 3, 6, 9, 12, 15}},
	{"a low staircase", gaussian, []int{60, 60, 60, 60, 60}, []float64{0, 2, 4, 6, 8}},
	{"a long staircase", gaussian, []int{30, 30, 30, 30, 30, 30, 30, 30}, []float64{0, 3, 6, 9, 12, 15, 18, 21}},
	alternating("a step of 3 every 20 rows", 15, 20, 3),
	alternating("a step of 2.5 every 30 rows", 10, 30, 2.5),
	alternating("a step of 5 every 10 rows", 30, 10, 5),
	{"a small step beside a large one", gaussian, []int{100, 120, 100}, []float64{0, 25, 27.5}},
	{"a small step beside a vast one", gaussian, []int{100, 120, 100}, []float64{0, 1e10, 1e10 + 2.5}},
	{"a spike of 10 rows", gaussian, []int{700, 10, 1290}, []float64{0, 4, 0}},
	{"a spike of 4 rows", gaussian, []int{700, 4, 1290}, []float64{0, 6, 0}},
	{"correlation 0.3", correlated(0.3, 0), []int{400}, []float64{0}},
	{"correlation 0.7", correlated(0.7, 0), []int{400}, []float64{0}},
	{"correlation 0.7, 100 rows", correlated(0.7, 0), []int{100}, []float64{0}},
	{"correlation 0.9", correlated(0.9, 0), []int{400}, []float64{0}},
	{"correlation 0.95, 3,000 rows", correlated(0.95, 0), []int{3000}, []float64{0}},
	{"correlation 0.7, a step", correlated(0.7, 0), []int{200, 200}, []float64{0, 3}},
	{"correlation 0.5, three steps", correlated(0.5, 0), []int{100, 100, 100, 100}, []float64{0, 3, 0, 4}},
	{"correlation 0.9, a step", correlated(0.9, 0), []int{300, 300}, []float64{0, 4}},
	{"correlated and independent noise", correlated(0.8, 1), []int{1000}, []float64{0}},
	{"a moving average", averaged, []int{400}, []float64{0}},
	{"counts", poisson, []int{300}, []float64{3}},
	{"counts, 3 then 8", poisson, []int{150, 150}, []float64{3, 8}},
	{"counts, 1, 6, 100", poisson, []int{150, 150, 150}, []float64{1, 6, 100}},
	{"low counts", poisson, []int{1000}, []float64{0.2}},
	{"low counts, 0.2 then 3", poisson, []int{200, 200}, []float64{0.2, 3}},
	{"rare events", events, []int{1000}, []float64{0.005}},
	{"less rare events", events, []int{1000}, []float64{0.05}},
	{"coin tosses", events, []int{300}, []float64{0.5}},
	{"events, 0.05 then 0.9", events, []int{200, 200}, []float64{0.05, 0.9}},
	{"held for 4 rows", held(gaussian, 4, 4), []int{400}, []float64{0}},
	{"held for 10 rows", held(gaussian, 10, 10), []int{400}, []float64{0}},
	{"held for 20 rows", held(gaussian, 20, 20), []int{400}, []float64{0}},
	{"held for 1 to 8 rows", held(gaussian, 1, 8), []int{400}, []float64{0}},
	{"held, a step", held(gaussian, 4, 4), []int{200, 200}, []float64{0, 4}},
	{"held counts", held(poisson, 5, 5), []int{500}, []float64{3}},
	{"off, then on", clipped, []int{200, 200}, []float64{-10, 5}},
	{"on, then long off", clipped, []int{100, 900}, []float64{5, -10}},
	{"briefly on", clipped, []int{500, 30, 470}, []float64{-10, 5, -10}},
	{"long off, on, a step", clipped, []int{1000, 100, 100}, []float64{-10, 5, 8}},
	{"held, off, then on", held(clipped, 4, 4), []int{200, 200}, []float64{-10, 5}},
	{"stuck for 20 rows", gap(150, 170, 0), []int{400}, []float64{0}},
	{"stuck for most rows", gap(50, 350, 0), []int{400}, []float64{0}},
	{"stuck at the end", gap(300, 400, 0), []int{400}, []float64{0}},
	{"stuck, a step", gap(50, 110, 0), []int{200, 200}, []float64{0, 3}},
	{"a gap joined by a line", gap(150, 200, 1), []int{400}, []float64{0}},
	{"a row within a step of 20", spoilt(gaussian, midStep), []int{200, 200}, []float64{0, 20}},
	{"a row within a step of 1,000", spoilt(gaussian, midStep), []int{200, 200}, []float64{0, 1000}},
	{"three rows within a step", spoilt(gaussian, ramp), []int{200, 200}, []float64{0, 30}},
	{"many dropouts, a step", spoilt(gaussian, dropouts), []int{200, 200}, []float64{20, 24}},
	{"outliers", outliers, []int{300}, []float64{0}},
	{"outliers, a step", outliers, []int{150, 150}, []float64{0, 3}},
	{"heavy tails", student, []int{500}, []float64{0}},
	{"heavy tails, a step", student, []int{200, 200}, []float64{0, 4}},
	{"skewed noise", skewed, []int{500}, []float64{0}},
	{"coarse rounding", rounded, []int{250, 250}, []float64{0, 1}},
	{"weights", weighted, []int{300}, []float64{0}},
	{"weights, a step", weighted, []int{150, 150}, []float64{0, 2.5}},
	{"noise that grows fivefold", louder, []int{400}, []float64{0}},
	{"noise in proportion to the level", relative, []int{100, 100, 100}, []float64{1, 1.5, 20}},
}

// draw returns a series of the kind in random units, and its true ends.
func (k kind) draw(r *rand.Rand) (s changepoint.Series, ends []int) {
	for i, length := range k.lengths {
		for range length {
			s.Y = append(s.Y, k.levels[i])
		}
		ends = append(ends, len(s.Y))
	}
	s.Weights, s.Propose = k.noise(r, s.Y), propose
	unit, origin := math.Pow(10, float64(r.IntN(19)-9)), float64(100*r.IntN(3))
	for i := range s.Y {
		s.Y[i] = (s.Y[i] + origin) * unit
	}
	return s, ends
}

// A series is right if it has the true number of changes, each within 5 rows.
func TestKinds(t *testing.T) {
	for seed, k := range kinds {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		var right, many, few, sloped, seasonal, filled int
		for range *draws {
			s, want := k.draw(r)
			found, err := s.Find()
			if err != nil {
				t.Fatal(err)
			}
			isRight := len(found.Ends) == len(want)
			for i := 0; isRight && i < len(want); i++ {
				isRight = max(found.Ends[i]-want[i], want[i]-found.Ends[i]) <= 5
			}
			for counter, holds := range map[*int]bool{&right: isRight, &many: len(found.Ends) > len(want), &few: len(found.Ends) < len(want), &sloped: found.Sloped, &seasonal: found.Period > 0, &filled: len(found.Filled) > 0} {
				if holds {
					*counter++
				}
			}
		}
		t.Logf("%-36s %5.1f %% right; of %d: %d too many, %d too few, %d sloped, %d seasonal, %d filled", k.name, 100*float64(right)/float64(*draws), *draws, many, few, sloped, seasonal, filled)
		hasGap := strings.HasPrefix(k.name, "stuck") || strings.HasPrefix(k.name, "a gap")
		if wrong := map[bool]int{false: filled, true: *draws - filled}[hasGap]; 100*wrong > 7**draws {
			t.Errorf("%s: filled rows are misjudged in %d", k.name, wrong)
		}
		if 100*right < 93**draws || 100*(sloped+seasonal) > 7**draws {
			t.Errorf("%s: too few are right", k.name)
		}
	}
}
