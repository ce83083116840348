package fusedlasso_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/frame"
)

func TestPositionsSayWhatTheyAssume(t *testing.T) {
	for _, c := range []struct{ table, starts, note string }{
		{"when,at,y|31/01/2023,18:00,3|31/01/2023,6:00,2|30/01/2023,23:00,1", "[30/01/2023 23:00 31/01/2023 6:00 31/01/2023 18:00]", `rows of one "when" are in order of "at"`},
		{"when,y|Jan-01,3|Dec-99,1|Jan-00,2", "[Dec-99 Jan-00 Jan-01]", `"Jan-01" is read as 1 January 2001`},
		{"when,y|23:58,1|23:59,2|00:00,3", "[23:58 23:59 00:00]", `"00:00" is taken for the next day`},
	} {
		data, err := frame.Parse(strings.NewReader(strings.ReplaceAll(c.table, "|", "\n")), "t.csv")
		if err != nil {
			t.Fatal(err)
		}
		fit, err := fusedlasso.Fit1D(data, "y", fusedlasso.Options{Position: "when", Lambda2: 0.1})
		if err != nil {
			t.Fatal(err)
		}
		if starts, _ := fit.Segments().Strings("start"); fmt.Sprint(starts) != c.starts || !fit.Dated() || !strings.Contains(fit.String(), c.note) {
			t.Errorf("%s: got %s\n%v", c.table, starts, fit)
		}
	}
}
