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

func fitByDate(t *testing.T, dates, position string) (*fusedlasso.Fit, error) {
	t.Helper()
	content := "date,y\n"
	for row, date := range strings.Split(dates, "|") {
		content += fmt.Sprintf("%s,%d\n", date, 10*row)
	}
	f, err := frame.Parse(strings.NewReader(content), "t.csv")
	if err != nil {
		t.Fatal(err)
	}
	return fusedlasso.Fit1D(f, "y", fusedlasso.Options{Position: position, Lambda2: 1})
}

func TestDoubtfulDatesAreNoted(t *testing.T) {
	for _, c := range []struct{ dates, position, want string }{
		{"301222|311222|010123|020123", "date", "is sorted as plain numbers"},
		{"2023.9|2023.10|2023.40|2023.41", "date", "is sorted as plain numbers"},
		{"2023-11-02|2023-12-02|13/02/2023|14/02/2023", "date", "may have swapped day and month"},
		{"2023 Q1|2023 Q2|2023 JAN|2023 FEB", "", `line 4, column "date": "2023 JAN" is a month`},
		{"Jan|Feb|Mar|Apr", "date", `"Jan" is not a date such as`},
		{"2021|2019|2020|2022", "date", ""},
		{"01/02/2023|01/03/2023|01/04/2023|01/05/2023", "", ""},
	} {
		fit, err := fitByDate(t, c.dates, c.position)
		got := strings.Join(fit.Notes(), "\n")
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", c.dates, got, c.want)
		}
	}
}

func TestNewestFirstHoldsWithinADay(t *testing.T) {
	fit, err := fitByDate(t, "2023-01-03|2023-01-02|2023-01-02|2023-01-01", "date")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(fit.Fitted()); got != "[1 10 20 29]" {
		t.Errorf("got %s", got)
	}
}
