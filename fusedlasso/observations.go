package fusedlasso

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/option"
)

// observations tie what a solver sees to the caller's rows.
type observations struct {
	table *frame.Frame
	name  string // of the response
	rows  []int  // those used, in the solver's order
	notes []string

	// These have a value for each of the caller's rows, or are nil.
	observed, weights, positions []float64
	dates                        []string // as written, if the positions are dates

	positionName string

	family            family // for counts, observed holds rates, and weights have the exposures as a factor
	counts, exposures []float64
	exposureName      string

	ordered []int  // with Options.Fill, every row that has a place
	gaps    []gap  // the rows of a series to fill
	levelOf []int  // the coefficient of each row used, if rows share them
	nodesBy string // how edges refer to nodes
}

func readTable(data any, opt Options) (*frame.Frame, error) {
	if path, isFile := data.(string); isFile {
		return frame.Read(path, opt.Read)
	}
	return frame.From(data)
}

// observe reads the response, weights and positions, and leaves out the rows
// that lack one. The columns taken have other uses, and are no default response.
func observe(data any, response string, opt Options, taken ...string) (o observations, err error) {
	if o.table, err = readTable(data, opt); err != nil {
		return o, err
	}
	if response == "" {
		if response, err = soleNumberColumn(o.table, append(taken, opt.Weights, opt.Position, opt.Node, opt.Exposure)...); err != nil {
			return o, err
		}
	}
	o.family = families[opt.Family]
	o.name, o.notes, o.rows = spelling(o.table, response), o.table.Notes(), sequence(o.table.Nrow())
	if err := o.readResponse(); err != nil {
		return o, err
	}
	if opt.Fill { // a row needs a place before it can have a value
		if err := o.order(opt.Position); err != nil {
			return o, err
		}
		o.ordered, opt.Position = slices.Clone(o.rows), ""
	}
	o.leaveOut(fmt.Sprintf("%q is missing", o.name), func(row int) bool { return math.IsNaN(o.observed[row]) })
	if err := errors.Join(o.weigh(opt), o.order(opt.Position)); err != nil {
		return o, err
	}
	return o, o.checkAnyLeft()
}

func (o *observations) readResponse() (err error) {
	if o.observed, err = finiteOrMissing(o.table, o.name); err == nil {
		return nil
	}
	outcomes, event, ok := o.outcomes(o.name)
	switch {
	case !ok:
		return err
	case !o.family.isBounded():
		return option.Errorf("%w: for two outcomes, set %v", err, familyOption.To("binomial"))
	case event != "":
		o.notef("the probabilities are those of %q, the later of the two outcomes in the alphabet", display.Clip(event))
	}
	o.observed = outcomes
	return nil
}

func (o *observations) weigh(opt Options) (err error) {
	lacksWeight := func(row int) bool { return !(o.weight(row) > 0) }
	if name := opt.Weights; name != "" {
		if o.weights, err = finiteOrMissing(o.table, name); err != nil {
			return err
		}
		if row := slices.IndexFunc(o.weights, func(w float64) bool { return w < 0 }); row >= 0 {
			return fmt.Errorf("%s, column %q: the weight %v is negative", o.table.Locate(row), name, o.weights[row])
		}
		o.leaveOut("the weight is missing or 0", lacksWeight)
	}
	if o.family.isGaussian() {
		return nil
	}
	if err := o.count(opt.Exposure); err != nil {
		return err
	}
	o.leaveOut("the exposure is missing or 0", lacksWeight)
	return nil
}

// leaveOut drops the rows that lack something, and makes a note of it.
func (o *observations) leaveOut(reason string, lacks func(row int) bool) {
	first := slices.IndexFunc(o.rows, lacks)
	if first < 0 {
		return
	}
	before, place := len(o.rows), o.table.Locate(o.rows[first])
	o.rows = slices.DeleteFunc(o.rows, lacks)
	verb := "left out"
	if o.ordered != nil {
		verb = "filled"
	}
	o.notef("%s %s where %s, first at %s", verb, display.Count(before-len(o.rows), "row"), reason, place)
}

func (o *observations) notef(format string, args ...any) {
	o.notes = append(o.notes, fmt.Sprintf(format, args...))
}

func (o *observations) checkAnyLeft() error {
	if len(o.rows) > 0 {
		return nil
	}
	text := strings.Join(append([]string{"there are no rows to fit"}, o.notes...), ": ")
	return errors.New(strings.ReplaceAll(text, ": filled ", ": nothing to fill from for "))
}

// used returns a column's values in the solver's order.
func (o *observations) used(column []float64) []float64 { return pick(column, o.rows) }

// aligned spreads values in the solver's order over the caller's rows.
func (o *observations) aligned(value func(i int) float64) []float64 {
	column := slices.Repeat([]float64{math.NaN()}, len(o.observed))
	for i, row := range o.rows {
		column[row] = value(i)
	}
	return column
}

func (o *observations) weight(row int) float64 {
	if o.weights == nil {
		return 1
	}
	return o.weights[row]
}
