package option

import (
	"errors"
	"io"
	"slices"
	"testing"
)

func TestOnlyOptionsAreRespelled(t *testing.T) {
	fail := func() error {
		return Errorf("%w in Options.Ridge.csv: set %v, %v or %v", io.EOF, Name("ReadOptions.Decimal"), Name("Choose").To("cv"), Name("Lambda1s"))
	}
	err := fail()
	if want := `EOF in Options.Ridge.csv: set ReadOptions.Decimal, Options.Choose = "cv" or Options.Lambda1s`; err.Error() != want {
		t.Errorf("in the library: %v", err)
	}
	typed, _ := errors.AsType[*Error](err)
	if !errors.Is(err, io.EOF) || !slices.Equal(typed.Options, []string{"Decimal", "Choose", "Lambda1s"}) {
		t.Errorf("lost the cause or the options: %#v", typed)
	}
	SpellAsFlags(map[string]string{"Ridge": "--ridge", "Decimal": "--decimal", "Choose": "--choose"})
	defer SpellAsFlags(nil)
	if err, want := fail(), "EOF in Options.Ridge.csv: set --decimal, --choose cv or Options.Lambda1s"; err.Error() != want {
		t.Errorf("in a command: %v", err)
	}
}
