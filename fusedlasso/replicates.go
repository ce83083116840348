package fusedlasso

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/internal/display"
)

// A sample is often scanned several times, and each scan given its one response.
// The scans then vouch for each other, and BIC or cross-validation interpolate.
const (
	// Two rows of one response are replicates if they are in one run, or if their standardised
	// columns differ by a mean square under replicateDistance. Unrelated rows have 2.
	replicateDistance = 0.1
	// With fewer distinct responses than fewestResponses, equal ones are no sign of one sample.
	fewestResponses = 10
	// Replicates matter if they leave at most sampleShare of the rows as samples.
	sampleShare = 2.0 / 3
)

// samples returns the design with each sample's replicates averaged, or nil
// unless they are many, and the columns enough to interpolate the samples.
func (o *observations) samples(d *design, opt Options) *design {
	if opt.Choose == asGiven || !o.family.isGaussian() {
		return nil
	}
	most := min(int(sampleShare*float64(len(d.y))), 2*len(d.terms))
	if distinct := len(slices.Compact(slices.Sorted(slices.Values(d.y)))); distinct < fewestResponses || distinct > most {
		return nil
	}
	merged, areAlike, runsTell := *d, d.likenessTest(), isUnsorted(d.y)
	merged.y, merged.weights = nil, nil
	firsts, sampleOf := map[float64][]int{}, make([]int, len(d.y))
	var sums []float64
	for i, y := range d.y {
		if runsTell && i > 0 && y == d.y[i-1] {
			sampleOf[i] = sampleOf[i-1]
		} else if k := slices.IndexFunc(firsts[y], func(first int) bool { return areAlike(i, first) }); k >= 0 {
			sampleOf[i] = sampleOf[firsts[y][k]]
		} else if len(merged.y) == most {
			return nil
		} else {
			firsts[y], sampleOf[i] = append(firsts[y], i), len(merged.y)
			merged.y, merged.weights, sums = append(merged.y, y), append(merged.weights, 0), append(sums, make([]float64, len(d.terms))...)
		}
		weight := o.weight(o.rows[i])
		merged.weights[sampleOf[i]] += weight
		floats.AddScaled(sums[sampleOf[i]*len(d.terms):][:len(d.terms)], weight, d.x.RawRowView(i))
	}
	merged.x = mat.NewDense(len(merged.y), len(d.terms), sums)
	merged.x.Apply(func(k, _ int, sum float64) float64 { return sum / merged.weights[k] }, merged.x)
	return &merged
}

// isUnsorted reports whether values often rise and often fall, so that sorting has not brought equal ones together.
func isUnsorted(values []float64) bool {
	rises, falls := 0, 0
	for i := 1; i < len(values); i++ {
		if values[i] > values[i-1] {
			rises++
		} else if values[i] < values[i-1] {
			falls++
		}
	}
	return 3*min(rises, falls) >= max(rises, falls)
}

func (d *design) likenessTest() func(i, k int) bool {
	deviations := d.deviations()
	return func(i, k int) bool {
		room := replicateDistance * float64(len(deviations))
		for j := 0; j < len(deviations) && room > 0; j++ {
			if step := d.x.At(i, j) - d.x.At(k, j); step != 0 {
				room -= step * step / (deviations[j] * deviations[j])
			}
		}
		return room > 0
	}
}

// fitAsChosenOn fits all rows at the penalties that suit the samples. Their weights keep the penalties' scale.
func (o observations) fitAsChosenOn(samples, d *design, opt Options) (*Fit, error) {
	fresh := opt
	fresh.LoadPath = ""
	chosen, err := o.fitDesign(samples, fresh)
	if err != nil {
		return nil, err
	}
	opt.Choose, opt.Lambda1, opt.Lambda2 = asGiven, chosen.lambda1, chosen.lambda2
	f, err := o.fitDesign(d, opt)
	if err != nil {
		return nil, err
	}
	f.reason, f.remarks, f.curve, f.cv = chosen.reason, chosen.remarks, chosen.curve, chosen.cv
	f.sigma = chosen.sigma * math.Sqrt(float64(len(samples.y))/float64(len(d.y)))
	f.remarkf("the rows look like replicates of %s, each with one response: the penalties were chosen on their means", display.Count(len(samples.y), "sample"))
	return f, nil
}
