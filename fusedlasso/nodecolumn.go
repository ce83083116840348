package fusedlasso

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

const (
	// A column with repeats has about 63 % of the row numbers at most by chance.
	// One that has keyShare of the edges' ends is meant to name them.
	keyShare = 0.9
	// The values overrule the likelier reading of the edges only if they speak for
	// another by this many standard errors, of fewestSteps edges or more.
	clearErrors, fewestSteps = 2.5, 20
)

// possibleNamings returns the columns that could hold the names of nodes, the likelier first.
func (o *observations) possibleNamings(opt Options) []naming {
	var likely, others, index []naming
	for i, column := range o.table.Names() {
		if containsFold([]string{o.name, opt.Weights, opt.Exposure}, column) {
			continue
		}
		isLikely := i == 0 || containsFold([]string{"node", "name"}, column) || isID(o.table, column) || isLabel(o.table, column)
		if values, _ := o.table.Floats(column); !isLikely && !areWhole(values) {
			continue
		}
		names, _ := o.table.Strings(column)
		n := newNaming(column, names)
		switch n.isLikely = isLikely || n.repeat < 0; {
		case isUnnamedIndex(o.table, column) && n.isRowNumber():
			index = append(index, n)
		case isLikely:
			likely = append(likely, n)
		default:
			others = append(others, n)
		}
	}
	return slices.Concat(likely, others, index)
}

// bestNaming returns the naming that has the most ends of the edges, how many,
// and any other that has as many and would join other rows.
func (o *observations) bestNaming(namings []naming, list edgeList) (best, rival naming, most int) {
	if len(namings) == 0 {
		return best, rival, 0
	}
	ends := list.tally()
	for _, n := range namings {
		count := n.matches(ends)
		isBetter := strings.EqualFold(n.column, list.key) || best.repeat >= 0 && n.repeat < 0
		switch {
		case count == 0 || count < most || !n.isLikely && !list.isNearlyAll(count):
		case count > most || isBetter:
			best, rival, most = n, naming{}, count
		case n.repeat >= 0 || strings.EqualFold(best.column, list.key) || slices.Equal(n.names, best.names):
		case o.joinsMoreAlike(list, n, best):
			best, rival = n, best
		case rival.names == nil:
			rival = n
		}
	}
	return best, rival, most
}

// chooseNaming returns the naming that the edges use, or the zero one if their
// ends are row numbers. It notes any other reading that is plausible.
func (o *observations) chooseNaming(namings []naming, list edgeList, opt Options) (naming, error) {
	best, rival, most := o.bestNaming(namings, list)
	least, greatest, numbered := list.numberRange()
	rows, first := len(o.observed), 0
	if greatest == rows {
		first = 1
	}
	couldBeRows := numbered && least >= first && greatest <= rows
	switch {
	case numbered && (most == 0 || opt.OneBased):
		return naming{}, nil
	case most == 0:
		return best, list.errorf(0, "no column of the data has a node %q: set %v to one of %s", display.Clip(list.ends[0][0]), nodeOption, display.List(o.table.Names()))
	case !couldBeRows:
	case best.repeat >= 0 && !strings.EqualFold(best.column, list.key):
		if !list.isNearlyAll(most) {
			return naming{}, nil
		}
		if best.isLikely {
			return best, option.Errorf("%w (if the edges' numbers are those of rows, set %v)", o.repeatError(best), nodeOption.To("row"))
		}
		o.notef("the edges' numbers are taken as row numbers, though column %q has them, some more than once: if it names the nodes, keep one row for each", best.column)
		return naming{}, nil
	case most == 2*list.len() || strings.EqualFold(best.column, list.key):
		if !best.isRowNumber() || best.names[0] != strconv.Itoa(first) {
			o.notef("the edges' numbers are matched with column %q, not taken as row numbers (for those, set %v)", best.column, nodeOption.To("row"))
		}
	case most <= list.len() || best.isRowNumber():
		return naming{}, nil
	case !o.joinsMoreAlike(list, best, rowNumbers(first, rows)):
		o.notef("the edges' numbers are taken as row numbers, though column %q has most of them: if it names the nodes, set %v", best.column, nodeOption.To(best.column))
		return naming{}, nil
	default:
		o.notef("the edges' numbers are matched with column %q, as that joins values more alike than row numbers do (for those, set %v)", best.column, nodeOption.To("row"))
	}
	if rival.names != nil {
		o.notef("column %q names the nodes, but %q has them too: if that is meant, set %v", best.column, rival.column, nodeOption.To(rival.column))
	}
	return best, nil
}

func (list *edgeList) isNearlyAll(ends int) bool {
	return float64(ends) >= keyShare*float64(2*list.len())
}

func (o *observations) repeatError(n naming) error {
	return fmt.Errorf("%s, column %q: an earlier row is called %q too", o.table.Locate(n.repeat), n.column, display.Clip(n.names[n.repeat]))
}

func rowNumbers(first, count int) naming {
	names := make([]string, count)
	for row := range names {
		names[row] = strconv.Itoa(first + row)
	}
	return newNaming("", names)
}

// joinsMoreAlike reports whether neighbours differ clearly less by one naming
// than by another. A wrong naming shuffles the map.
func (o *observations) joinsMoreAlike(list edgeList, one, another naming) bool {
	var means, variances [2]float64
	for k, n := range [2]naming{one, another} {
		var steps []float64
		for edge := range list.len() {
			u, hasU := n.find(list.ends[0][edge])
			v, hasV := n.find(list.ends[1][edge])
			if hasU && hasV && o.hasSay(u) && o.hasSay(v) {
				steps = append(steps, math.Abs(o.observed[u]-o.observed[v]))
			}
		}
		if len(steps) < fewestSteps {
			return false
		}
		means[k], variances[k] = stat.MeanVariance(steps, nil)
		variances[k] /= float64(len(steps))
	}
	return means[1]-means[0] > clearErrors*math.Sqrt(variances[0]+variances[1])
}
