package fusedlasso

import (
	"github.com/fusepath/fusepath/internal/option"
)

// A kind is one of the models, or as a mask several.
type kind uint16

const (
	chainKind kind = 1 << iota
	countChainKind
	trendKind
	jointKind
	graphKind
	countGraphKind
	factorKind
	regressionKind
	glmKind

	chains      = chainKind | countChainKind
	graphs      = graphKind | countGraphKind
	regressions = regressionKind | glmKind
	counts      = countChainKind | countGraphKind | glmKind
	everyKind   = ^kind(0)
)

// kinds has each model's name and its ways of choosing, the default first.
var kinds = map[kind]struct {
	name     string
	criteria []string
}{
	chainKind:      {"a 1-D fit", []string{byChanges, byBIC, bySURE}},
	countChainKind: {"a 1-D fit of counts", []string{byChanges, byCV}},
	trendKind:      {"a trend of degree 1 or 2", []string{byBIC}},
	jointKind:      {"a joint fit", []string{byChanges}},
	graphKind:      {"a graph fit", []string{bySURE, byBIC}},
	countGraphKind: {"a graph fit of counts", []string{byCV}},
	factorKind:     {"a fit of a factor", []string{byBIC}},
	regressionKind: {"a regression", []string{byBIC, byCV, byOneSE}},
	glmKind:        {"a logistic or Poisson regression", []string{byCV, byOneSE}},
}

// appliesTo says which models take each option.
var appliesTo = map[option.Name]kind{
	"Lambda1":   chainKind | graphKind | factorKind | regressions,
	"Lambda2":   everyKind &^ jointKind,
	"Choose":    everyKind &^ jointKind,
	"Segments":  chains,
	"L1Weights": graphKind | regressions,

	"Weights":  everyKind,
	"Family":   counts,
	"Exposure": counts,
	"Fill":     chains | trendKind | graphs,

	"Position": chains | trendKind | jointKind,
	"MinSize":  chains | jointKind,
	"Degree":   trendKind,
	"PValues":  chainKind,

	"Node":         graphs,
	"OneBased":     graphs | regressions,
	"From":         graphs | regressions,
	"To":           graphs | regressions,
	"EdgeWeights":  graphs | regressions,
	"MaxLambda2":   graphKind | regressionKind,
	"MaxSplitSize": graphKind,

	"Predictors":  regressions,
	"Covariates":  regressions,
	"Edges":       regressions,
	"NoIntercept": regressions,
	"Standardize": regressions,
	"Ridge":       regressions,
	"Folds":       regressions,
	"Seed":        regressions,
	"Lambda1s":    regressions,

	"LoadPath": chains | graphs | regressionKind,
	"Read":     everyKind,
	"Context":  everyKind,
	"Progress": everyKind,
}

// storedOptions are those that a path takes without its data.
var storedOptions = []option.Name{"Lambda1", "Lambda2", "Choose", "Segments", "MinSize", "PValues", "LoadPath", "Read", "Context", "Progress"}

// variant returns the model that the options make of k.
func (k kind) variant(opt Options) kind {
	switch {
	case k == chainKind && opt.Degree != 0:
		return trendKind
	case opt.Family == "":
		return k
	case k == chainKind:
		return countChainKind
	case k == graphKind:
		return countGraphKind
	case k == regressionKind:
		return glmKind
	}
	return k
}
