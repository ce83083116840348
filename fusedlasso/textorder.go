package fusedlasso

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

var numberedName = regexp.MustCompile(`^(\D*)(\d+(?:\.\d+)?)(\D*)$`)

// noteTextOrder warns of a chain of numbered predictors that were sorted as
// text, as gota's LoadMaps and GroupBy leave them: X1, X10, X2.
func (o *observations) noteTextOrder(predictors []string) {
	if !slices.IsSorted(predictors) {
		return
	}
	for j := 1; j < len(predictors); j++ {
		a, b := numberedName.FindStringSubmatch(predictors[j-1]), numberedName.FindStringSubmatch(predictors[j])
		if a == nil || b == nil || a[1] != b[1] || a[3] != b[3] {
			continue
		}
		before, errA := strconv.ParseFloat(a[2], 64)
		after, errB := strconv.ParseFloat(b[2], 64)
		if cmp.Or(errA, errB) == nil && after < before {
			o.notef("the predictors are sorted as text, so the chain joins %q to %q: list them in their true order with %v",
				display.Clip(a[0]), display.Clip(b[0]), option.Name("Predictors"))
			return
		}
	}
}
