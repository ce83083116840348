package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// agilent is the text file of Agilent's Feature Extraction, or some of its
// columns. The file has three tables, FEPARAMS, STATS and FEATURES, each under a
// row of types. LogRatio is log10 of red over green, and positions count from 1.
type agilent struct{}

func (agilent) preface(first string, rest *lines) (preface, bool) {
	if !agilentTypes.MatchString(first) {
		return preface{}, false
	}
	if _, ok := rest.find("FEATURES"); !ok {
		return preface{}, true
	}
	return preface{lines: rest.number - 1, header: "yes"}, true
}

var agilentTypes = regexp.MustCompile(`^"?(FEPARAMS|TYPE"?\W+(text|integer|float|boolean)\b)`)

var agilentNames = strings.Fields(`logratioerror pvaluelogratio controltype systematicname probeuid
	gprocessedsignal rprocessedsignal gmeansignal rmeansignal gmediansignal rmediansignal gbgsubsignal rbgsubsignal gissaturated rissaturated`)

// A LogRatio on its own is anybody's, and is log2.
func (agilent) recognise(in *input) bool {
	return in.has("logratio") && (in.hasAny(agilentNames) || in.has("featurenum"))
}

func (agilent) read(in *input) error {
	if in.preface.format == nil && !in.hasAny(agilentNames) && in.opt.Scale == "" {
		return option.Errorf("LogRatio is log10 if it comes from Agilent's Feature Extraction, as FeatureNum suggests, but a later program may have made it log2: set %v or %v",
			scaleOption.To(Log10), scaleOption.To(Log2))
	}
	if in.values(Log10, "logratio"); in.ratios == nil {
		return errors.New("this Agilent file has no FEATURES table with a LogRatio: it is cut short, or of a one-colour array")
	}
	in.oneBased = true
	if in.chromosome == absent && !in.hasAny(chromosomeNames) {
		in.fill(&in.locus, "systematicname")
	}
	flags := []int{in.first("controltype"), in.first("gisfeatnonunifol"), in.first("risfeatnonunifol")}
	flags = slices.DeleteFunc(flags, func(column int) bool { return column == absent })
	in.skip = func() bool {
		return slices.ContainsFunc(flags, func(column int) bool { v, _ := in.Float(column); return v > 0 || v < 0 })
	}
	return nil
}
