package fusedlasso

import (
	"reflect"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/validate"
)

// The values of Options.Choose.
const (
	byChanges = "changes"
	byBIC     = "bic"
	bySURE    = "sure"
	byCV      = "cv"
	byOneSE   = "cv1se"
	asGiven   = "none"
)

// The options that messages name.
const (
	chooseOption   option.Name = "Choose"
	degreeOption   option.Name = "Degree"
	exposureOption option.Name = "Exposure"
	familyOption   option.Name = "Family"
	fillOption     option.Name = "Fill"
	l1Option       option.Name = "L1Weights"
	lambda2Option  option.Name = "Lambda2"
	loadOption     option.Name = "LoadPath"
	maxOption      option.Name = "MaxLambda2"
	minSizeOption  option.Name = "MinSize"
	nodeOption     option.Name = "Node"
	ridgeOption    option.Name = "Ridge"
	segmentsOption option.Name = "Segments"
)

// settle checks the caller's options for a kind of model, and fills in Choose.
func settle(options []Options, k kind) (Options, error) {
	opt, err := option.AtMostOne(options)
	if err != nil {
		return opt, err
	}
	if err := opt.settleValues(); err != nil {
		return opt, err
	}
	k = k.variant(opt)
	for _, name := range opt.given() {
		if appliesTo[name]&k == 0 {
			return opt, option.Errorf("%v does not apply to %s", name, kinds[k].name)
		}
	}
	err = opt.settleChoice(k)
	return opt, err
}

func (opt *Options) settleValues() error {
	if opt.Family = strings.ToLower(opt.Family); opt.Family == "gaussian" {
		opt.Family = ""
	}
	switch _, known := families[opt.Family]; {
	case !known:
		return option.Errorf("%v is %q: it is one of gaussian, binomial or poisson", familyOption, opt.Family)
	case opt.Exposure != "" && opt.Family == "":
		return option.Errorf("%v needs %v or %v", exposureOption, familyOption.To("poisson"), familyOption.To("binomial"))
	case opt.Degree < 0 || opt.Degree > 2:
		return option.Errorf("%v is %d: it is 0, 1 or 2", degreeOption, opt.Degree)
	case opt.MinSize < 0:
		return option.Errorf("%v is %d: it must be at least 1", minSizeOption, opt.MinSize)
	case opt.MaxLambda2 > 0 && opt.Lambda2 > opt.MaxLambda2:
		return option.Errorf("%v is %v, beyond %v, which is %v", lambda2Option, opt.Lambda2, maxOption, opt.MaxLambda2)
	}
	return validate.Lambdas(opt.Lambda1, opt.Lambda2)
}

func (opt *Options) settleChoice(k kind) error {
	criteria := kinds[k].criteria
	opt.Choose = strings.ToLower(opt.Choose)
	switch {
	case opt.Segments != 0 && (opt.Lambda2 != 0 || opt.Choose != ""):
		return option.Errorf("%v chooses lambda2: leave out %v and %v", segmentsOption, lambda2Option, chooseOption)
	case opt.Choose == "" && (opt.Lambda2 != 0 || opt.Segments != 0), opt.Choose == asGiven:
		opt.Choose = asGiven
	case opt.Choose == "":
		opt.Choose = criteria[0]
	case !slices.Contains(criteria, opt.Choose):
		return option.Errorf("%v is %q: for %s it is one of %s or none", chooseOption, opt.Choose, kinds[k].name, strings.Join(criteria, ", "))
	case opt.Lambda2 != 0:
		return option.Errorf("give %v or %v, not both", lambda2Option, chooseOption)
	}
	if opt.MinSize != 0 && opt.Choose != byChanges {
		return option.Errorf("%v bounds changes that are chosen from the data, and the exact solution at a lambda2 has no such bound: leave out %v, %v and %v",
			minSizeOption, lambda2Option, segmentsOption, chooseOption)
	}
	for _, name := range opt.given() {
		if (name == "Folds" || name == "Seed" || name == "Lambda1s") && !opt.crossValidates() {
			return option.Errorf("to cross-validate with %v, set %v to cv or cv1se", name, chooseOption)
		}
	}
	return nil
}

// given returns the names of the options that are set.
func (opt Options) given() []option.Name {
	var names []option.Name
	for field, value := range reflect.ValueOf(opt).Fields() {
		if !value.IsZero() {
			names = append(names, option.Name(field.Name))
		}
	}
	return names
}

func (opt Options) crossValidates() bool { return opt.Choose == byCV || opt.Choose == byOneSE }
