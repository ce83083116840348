package fusedlasso

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

const predictorsOption option.Name = "Predictors"

// Predictors form a series, as x1 to x80 or a spectrum's channels do, if most
// have one name but for its number, and there are at least shortestSeries.
const shortestSeries = 5

var numberedName = regexp.MustCompile(`^(\D*)(\d+(?:\.\d+)?)(\D*)$`)

// splitNumbered returns a name's number and what is around it. Without a number that is the name.
func splitNumbered(name string) (stem string, number float64) {
	parts := numberedName.FindStringSubmatch(name)
	if parts == nil {
		return name, 0
	}
	number, _ = strconv.ParseFloat(parts[2], 64) // the pattern admits only numbers
	return parts[1] + "0" + parts[3], number
}

// noteOrder warns of a chain that joins predictors which are no neighbours:
// numbered ones out of order, as gota's LoadMaps and GroupBy leave X1, X10, X2,
// and other columns beside a series. The caller may list either on purpose.
func (o *observations) noteOrder(predictors []string, areListed bool) {
	stems, numbers := make([]string, len(predictors)), make([]float64, len(predictors))
	counts, series := map[string]int{}, ""
	for j, name := range predictors {
		stems[j], numbers[j] = splitNumbered(name)
		if counts[stems[j]]++; counts[stems[j]] > counts[series] {
			series = stems[j]
		}
	}
	hasSeries := !areListed && counts[series] >= shortestSeries && 2*counts[series] > len(predictors)
	isSortedAsText, direction := slices.IsSorted(predictors), 0.0
	for j := 1; j < len(predictors); j++ {
		if stems[j] != stems[j-1] {
			continue
		}
		step, before, after := numbers[j]-numbers[j-1], display.Clip(predictors[j-1]), display.Clip(predictors[j])
		if isSortedAsText && step < 0 {
			o.notef("the predictors are sorted as text, so the chain joins %q to %q: list them in their true order with %v", before, after, predictorsOption)
			break
		}
		if hasSeries && step*direction < 0 {
			o.notef("the predictors' numbers are out of order where the chain joins %q to %q: list them in their true order with %v", before, after, predictorsOption)
			break
		}
		direction = step
	}
	if hasSeries && counts[series] < len(predictors) {
		var strays []string
		for j, name := range predictors {
			if stems[j] != series {
				strays = append(strays, name)
			}
		}
		o.notef("the chain of predictors has %s beside the series of %q: if that is not meant, name the series with %v, and any others with %v",
			display.List(strays), display.Clip(predictors[slices.Index(stems, series)]), predictorsOption, option.Name("Covariates"))
	}
}
