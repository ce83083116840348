package fusedlasso

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/internal/option"
)

func TestEveryOptionAppliesToSomeModel(t *testing.T) {
	for field := range reflect.TypeFor[Options]().Fields() {
		if appliesTo[option.Name(field.Name)] == 0 {
			t.Errorf("%s is not in the table", field.Name)
		}
	}
}

func TestUnsupportedCombinationsNameTheirOptions(t *testing.T) {
	for want, opt := range map[string]Options{
		"Family":   {Degree: 1, Family: "poisson"},
		"PValues":  {Degree: 2, PValues: true},
		"Lambda1":  {Family: "binomial", Lambda1: 1},
		"Exposure": {Exposure: "people"},
		"MinSize":  {MinSize: 5, Segments: 3},
		"Choose":   {Family: "poisson", Choose: "sure"},
	} {
		_, err := Fit1D([]float64{0, 1, 1}, "", opt)
		if typed, ok := errors.AsType[*OptionError](err); !ok || !slices.Contains(typed.Options, want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}
