package fusedlasso

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/glm"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/table"
)

// A family is the likelihood of a response that is counted. The zero value is the Gaussian.
//
// With the canonical link and lambda1 = 0, a chain or graph has the fitted means
// of the Gaussian problem on the rates, weighted by their exposures. So the
// solvers serve as they are, and only the choice of lambda2 needs the family.
type family struct{ glm.Family }

var families = map[string]family{"": {}, "poisson": {glm.Poisson}, "binomial": {glm.Binomial}}

func (m family) isGaussian() bool { return m.Family == "" }
func (m family) isBounded() bool  { return m.Family == glm.Binomial }

// deviance is that of a rate or proportion y, at an exposure of 1, from a mean.
func (m family) deviance(y, mean float64) float64 { return m.Deviance(y, 1, mean) }

// variance is that of a count or outcome with this mean, at an exposure of 1.
func (m family) variance(mean float64) float64 {
	if m.isBounded() {
		return mean * (1 - mean)
	}
	return mean
}

// link returns the coefficient that gives a mean.
func (m family) link(mean float64) float64 {
	switch {
	case m.isGaussian():
		return mean
	case m.isBounded():
		return math.Log(mean / (1 - mean))
	}
	return math.Log(mean)
}

// mean undoes link.
func (m family) mean(coefficient float64) float64 {
	switch {
	case m.isGaussian():
		return coefficient
	case m.isBounded():
		return 1 / (1 + math.Exp(-coefficient))
	}
	return math.Exp(coefficient)
}

// outcomes reads a column of words for yes and no as 1 and 0. Of any other two
// words the later in the alphabet is 1, as in R, and is returned as the event.
func (o *observations) outcomes(name string) (values []float64, event string, ok bool) {
	cells, err := o.table.Strings(name)
	if err != nil || !isText(o.table, name) {
		return nil, "", false
	}
	words := map[string]float64{"yes": 1, "no": 0, "y": 1, "n": 0, "true": 1, "false": 0, "t": 1, "f": 0}
	spelt, areKnown := map[string]string{}, true
	for _, cell := range cells {
		if word := looseName(cell); !table.IsMissing([]byte(cell)) {
			_, isKnown := words[word]
			spelt[word], areKnown = cell, areKnown && isKnown
		}
	}
	if found := slices.Sorted(maps.Keys(spelt)); !areKnown && len(found) == 2 {
		words, event = map[string]float64{found[0]: 0, found[1]: 1}, spelt[found[1]]
	} else if !areKnown {
		return nil, "", false
	}
	values = make([]float64, len(cells))
	for row, cell := range cells {
		if values[row], ok = words[looseName(cell)]; !ok {
			values[row] = math.NaN()
		}
	}
	return values, event, true
}

// count checks a counted response, and turns it into rates that are weighted by their exposures.
func (o *observations) count(exposureName string) (err error) {
	o.counts = append([]float64(nil), o.observed...)
	if exposureName != "" {
		if o.exposures, err = finiteOrMissing(o.table, exposureName); err != nil {
			return err
		}
	}
	for _, row := range o.rows {
		if err := o.checkCount(row, exposureName); err != nil {
			return err
		}
	}
	if exposureName == "" {
		return nil
	}
	o.exposureName = spelling(o.table, exposureName)
	weights := make([]float64, len(o.observed))
	for row, exposure := range o.exposures {
		o.observed[row], weights[row] = o.counts[row]/exposure, o.weight(row)*exposure
		if exposure == 0 {
			o.observed[row] = math.NaN()
		}
	}
	o.weights = weights
	return nil
}

func (o *observations) checkCount(row int, exposureName string) error {
	count, exposure := o.counts[row], o.exposure(row)
	at := func(column string) string { return fmt.Sprintf("%s, column %q", o.table.Locate(row), column) }
	switch {
	case exposure < 0:
		return fmt.Errorf("%s: the exposure %v is negative", at(exposureName), exposure)
	case o.family.isBounded() && isPresent(exposure) && exposure != math.Trunc(exposure):
		return fmt.Errorf("%s: %v trials are not a whole number", at(exposureName), exposure)
	case math.IsNaN(count):
	case count < 0 || count != math.Trunc(count):
		return option.Errorf("%s: %v is not a count: the %s family takes whole numbers from 0, and %v for what they are out of",
			at(o.name), count, o.family.Family, exposureOption)
	case o.family.isBounded() && exposureName == "" && count > 1:
		return option.Errorf("%s: %v is neither 0 nor 1: if it counts successes, name the column of trials with %v", at(o.name), count, exposureOption)
	case count > exposure && (o.family.isBounded() || exposure == 0):
		return fmt.Errorf("%s: the count is %v, but %q is only %v", at(o.name), count, exposureName, exposure)
	}
	return nil
}

func (o *observations) exposure(row int) float64 {
	if o.exposures == nil {
		return 1
	}
	return o.exposures[row]
}

// deviance returns that of the fitted means.
func (f *Fit) deviance() (total float64) {
	for i, row := range f.data.rows {
		if f.data.hasSay(row) {
			total += f.data.weight(row) * f.data.family.deviance(f.data.observed[row], f.fitted[i])
		}
	}
	return total
}
