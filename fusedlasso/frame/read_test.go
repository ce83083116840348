package frame_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// A reading is a file, with | for its line ends, and what comes of it: the table as
// CSV with / for line ends, or a part of the error; and a part of its notes, or "" for none.
type reading struct{ in, want, note string }

func checkReadings(t *testing.T, opt frame.ReadOptions, readings []reading) {
	t.Helper()
	for _, c := range readings {
		f, err := frame.Parse(strings.NewReader(strings.ReplaceAll(c.in, "|", "\n")+"\n"), "t.csv", opt)
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s\ngot %v, want %s", c.in, err, c.want)
			}
			continue
		}
		notes := strings.Join(f.Notes(), "\n")
		if got := csv(t, f); got != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s\ngot  %s, with notes %q\nwant %s, with %q", c.in, got, notes, c.want, c.note)
		}
	}
}

const (
	years    = "year,y|2018,10|2019,12|2020,11"
	yearsOut = "year,y/2018,10/2019,12/2020,11"
	sites    = "site,y|a,10|b,12|c,11"
	sitesOut = "site,y/a,10/b,12/c,11"
)

func TestTotalsAndNotesAreNoRows(t *testing.T) {
	checkReadings(t, frame.ReadOptions{}, []reading{
		{years + "|Total,33|Average,11", yearsOut, "line 5 and 1 more: passed over as the table's total"},
		{years + "|,|Min,10|Max,12|Std. dev.,1|N,3", yearsOut, "line 6 and 3 more"},
		{years + "|Yhteensä,33", yearsOut, `"Yhteensä"`},
		{"year,y|Total,33|2018,10|2019,12|2020,11", yearsOut, "line 2: passed over"},
		{"year,y|2018,10|2019,12|2010s Total,22|2020,11|Grand Total,33", yearsOut, "line 4 and 1 more"},
		{sites + "|Grand total,33|Mean (all),11", sitesOut, "line 5 and 1 more"},
		{sites + "|Min,10|Max,12", sitesOut, "line 5 and 1 more"},
		{sites + "|Insgesamt,33|__________|© Amt, 2024|Stand: 22.04.2010", sitesOut, "line 6 and 2 more: passed over as notes"},
		{sites + "|Source: the census, 2021", sitesOut, "passed over as notes"},
		{sites + "|Source: the census,", sitesOut, "passed over as notes"},
		{years + "||Footnotes:|1,Provisional|2,Revised in May||How to cite|a,b,c,d|e|f", yearsOut, "line 6 and 6 more: passed over as notes"},
		{years + "|* provisional|1) estimated", yearsOut, "passed over as notes"},
		{"y|1|2|3|Source: ours", "y/1/2/3", "passed over as notes"},
		{"year,y|2018,10|year,y|2019,12|2020,11", yearsOut, "line 3: passed over as the header repeated"},
		{"date,text,y|31/01/2023,a,1|01/02/2023,b,2|,Total,3", "date,text,y/31/01/2023,a,1/01/02/2023,b,2", `"Total"`},
		{"date,y|Opening balance,5|2023-01-31,1|2023-02-01,2|Closing balance,8", "date,y/2023-01-31,1/2023-02-01,2", "line 2 and 1 more"},
		{years + "|2021,2|,35", yearsOut + "/2021,2", "line 6: passed over"},
		{"site,y|a,1|a,2|a Total,3|b,3|b,4|b Total,7|Grand Total,10", "site,y/a,1/a,2/b,3/b,4", "line 4 and 2 more"},
		{sites + "|d,2|Total sales,35|Mean sales,8.75", sitesOut + "/d,2", "line 6 and 1 more: passed over"},
		{sites + "|d,2|All sites,35|Average per site,8.75", sitesOut + "/d,2", "line 6 and 1 more: passed over"},
		{sites + "|d,2|National average,8.8", sitesOut + "/d,2", "line 6: passed over"},
		{years + "|2021,2|Total,35|,8.75", yearsOut + "/2021,2", "line 6 and 1 more: passed over"},
		{"y,site|1,a|2,b|3,c|6,d|12,Total|3,Mean", "y,site/1,a/2,b/3,c/6,d", "line 6 and 1 more: passed over"},
		{"land,site,y|N,a,1|N,b,2|N,c,3|N,d,6|N,Total,12", "land,site,y/N,a,1/N,b,2/N,c,3/N,d,6", "line 6: passed over"},

		{sites + "|d,2|,8.75", sitesOut + "/d,2", "line 6: passed over"},
		{sites + "|d,2|I alt,35|Snit,8.75", sitesOut + "/d,2", "line 6 and 1 more: passed over"},
		{sites + "|d,2|I alt,35|Gennemsnit,8.75", sitesOut + "/d,2", "line 6 and 1 more: passed over"},
		{sites + "|d,2|Total,35|Share,80", sitesOut + "/d,2/Share,80", "line 7: stands below the table's total"},
		{years + "|2021,2|2018-2021,35", yearsOut + "/2021,2", "line 6: passed over"},
		{"n,site,y|1,a,1|2,b,2|3,c,4|4,d,6|5,Total,13", "n,site,y/1,a,1/2,b,2/3,c,4/4,d,6", "line 6: passed over"},
		{sites + "|Subtotal,33|d,2|e,5|Subtotal,7|Total,40", sitesOut + "/d,2/e,5", "line 5 and 2 more: passed over"},
		{sites + "|,33|d,2|e,5|,7", sitesOut + "/d,2/e,5", "line 5 and 1 more: passed over"},
		{"year,q,y|2022,1,1|2022,2,2|2022,3,4|2022,Total,7|2023,1,3|2023,2,5|2023,Total,8", "year,q,y/2022,1,1/2022,2,2/2022,3,4/2023,1,3/2023,2,5", "line 5 and 1 more: passed over"},

		// These are data.
		{sites + "|North,33|d,2|e,5|South,7", sitesOut + "/North,33/d,2/e,5/South,7", `line 5 and 1 more: "33" may sum up`},
		{"site,y|World,35|a,10|b,12|c,11|d,2", "site,y/World,35/a,10/b,12/c,11/d,2", `line 2: "35" may sum up`},
		{years + "|2021,2|Change since 2018,-8", yearsOut + "/2021,2/Change since 2018,-8", "line 6: \"Change since 2018\" may sum up"},
		{sites + "|d,2|Maximum,12", sitesOut + "/d,2/Maximum,12", "may sum up"},
		{"sex,y|M,1|F,2|Total,3|M,4|F,5|Total,9|M,2|F,5|Total,7", "sex,y/M,1/F,2/Total,3/M,4/F,5/Total,9/M,2/F,5/Total,7", "line 4 and 2 more: \"Total\" may"},
		{"sample,y|Blank,0|Std 1,5|Std 2,7|Std 3,9", "sample,y/Blank,0/Std 1,5/Std 2,7/Std 3,9", ""},
		{"what,y|Min (a),1|Max (a),5|Min (b),2|Max (b),7", "what,y/Min (a),1/Max (a),5/Min (b),2/Max (b),7", ""},
		{sites + "|d,2|Weighted average,9", sitesOut + "/d,2/Weighted average,9", "may sum up other rows"},
		{"land,site,y|N,a,1|N,Total,1|S,a,3|S,Total,3|W,a,6", "land,site,y/N,a,1/N,Total,1/S,a,3/S,Total,3/W,a,6", "line 3 and 1 more"},
		{"what,y|mean wind,1|mean rain,2|mean sun,3|mean snow,6|mean heat,3", "what,y/mean wind,1/mean rain,2/mean sun,3/mean snow,6/mean heat,3", ""},
		{sites + "|Max,3", sitesOut + "/Max,3", ""},
		{sites + "|SUM1,3|Total Energies,4", sitesOut + "/SUM1,3/Total Energies,4", "is read as data"},
		{sites + "|Max,3|Max,4", sitesOut + "/Max,3/Max,4", ""},
		{sites + "|d,7|Max,10", sitesOut + "/d,7/Max,10", ""},
		{sites + "|ALL,3|ALL,4|ALL,5", sitesOut + "/ALL,3/ALL,4/ALL,5", ""},
		{sites + "|SD,3|SE,4", sitesOut + "/SD,3/SE,4", ""},
		{sites + "|N,3|Total,36", sitesOut + "/N,3", "line 6: passed over"},
		{sites + "|Zambia,", sitesOut + "/Zambia,NA", ""},
		{sites + "|d,oops", sitesOut + "/d,oops", ""},
		{years + "|2021,|NA,4", yearsOut + "/2021,NA/NA,4", ""},
		{"chrom,y|1,1|2,2|3,2|X,3|Y,", "chrom,y/1,1/2,2/3,2/X,3/Y,NA", ""},
		{"site,y|Total,22|a,10|b,12", "site,y/Total,22/a,10/b,12", `line 2: "Total" may sum up other rows`},
		{sites + "|d,2|World,35", sitesOut + "/d,2/World,35", `line 6: "35" may sum up other rows`},
		{"test,y|Protein,1|Protein Total,2|Urea,3", "test,y/Protein,1/Protein Total,2/Urea,3", ""},
	})
}

func TestTheFootOfALongTable(t *testing.T) {
	f := parse("site,y\n" + strings.Repeat("Max,1\nb,2\n", 30_000) + "Total,90000\nMean,1.5\n\nSource: ours\n")
	if f.Nrow() != 60_000 || len(f.Notes()) != 2 {
		t.Errorf("%d rows, notes %q", f.Nrow(), f.Notes())
	}
}

func TestHeadings(t *testing.T) {
	const further = "further names"
	checkReadings(t, frame.ReadOptions{}, []reading{
		{"year,y|yr,m3/s|2018,10|2019,12|2020,11", yearsOut, "line 2: passed over as units"},
		{"site,y|name,mg/L|a,10|b,12|c,11", sitesOut, further},
		{"site,y|,mean|a,10|b,12|c,11", sitesOut, further},
		{"site,y|Unit,counts per min|a,10|b,12|c,11", sitesOut, further},
		{",2023,2023|site,y,n|a,10,1|b,12,2", "site,y,n/a,10,1/b,12,2", further},
		{"y|(kg)|1|2|3", "y/1/2/3", further},
		{",North,,South,|year,y,n,y,n|2018,1,2,3,4|2019,5,6,7,8", "year,North y,North n,South y,South n/2018,1,2,3,4/2019,5,6,7,8", further},
		{",y,y|,min,max|site,,|a,1,2|b,3,4", "site,min,max/a,1,2/b,3,4", further},
		{"TOA5,Hut,CR1000,1031|TIME,RECORD,volts,temp|TS,RN,Volts,C|,,Min,Smp|2004-11-11 15:03:45,0,13.7,24.9|2004-11-11 15:04:00,1,13.6,25",
			"TIME,RECORD,volts,temp/2004-11-11 15:03:45,0,13.7,24.9/2004-11-11 15:04:00,1,13.6,25", further},
		{"TOA5,Hut,CR1000,1031,Std,CPU,4062,Test|TIME,RECORD,volts|TS,RN,Volts|,,Min|2004-11-11 15:03:45,0,13.7|2004-11-11 15:04:00,1,13.6",
			"TIME,RECORD,volts/2004-11-11 15:03:45,0,13.7/2004-11-11 15:04:00,1,13.6", "line 1: passed over as a title"},
		{"Title,Prices of all the items|CDID,D7BT|Source dataset ID,MM23|PreUnit,|Unit,Index|Release date,19-03-2025|Next release,23 April 2025|Important notes,|2018,10|2019,12|2020,11",
			"CDID,D7BT/2018,10/2019,12/2020,11", further},
		{"# gauge|agency\tdatetime\tflow|5s\t20d\t14n|USGS\t2020-01-01\t5|USGS\t2020-01-02\t6", "agency,datetime,flow/USGS,2020-01-01,5/USGS,2020-01-02,6", further},
		{"Table: 12411|Population;;|;People;|;Number;|31.12.2020;83.155.031;|31.12.2021;83.237.124;|__________;;|(C) Amt, 2026;;",
			"column1,People/31.12.2020,83155031/31.12.2021,83237124", "passed over as notes"},
		{"land,2018,2019|a,5,6|b,7,8", "land,2018,2019/a,5,6/b,7,8", ""},
		{"Source,Bank,||Updated,2024-01-01,||land,2018,2019|a,5.5,6|b,7,8|c,1,2", "land,2018,2019/a,5.5,6/b,7,8/c,1,2", "title"},
		{",Year,Year,Year|,2018,2019,2020|a,5,6,1|b,7,8,2", "column1,Year 2018,Year 2019,Year 2020/a,5,6,1/b,7,8,2", further},
		{"name,from,to|a,2018,2020|b,1990,2020", "name,from,to/a,2018,2020/b,1990,2020", ""},
		{"sample,900 nm,902 nm|a,1,2|b,3,4", "sample,900 nm,902 nm/a,1,2/b,3,4", ""},
		{"land,2020-01,2020-02|a,1,2|b,3,4", "land,2020-01,2020-02/a,1,2/b,3,4", ""},
		{",,|,Report,|,year,y|,2018,10|,2019,12|,2020,11|,Total,33", yearsOut, "title"},
		{"#,t,y|1,a,2,5|2,b,3,5", "column1,column2,column3,column4/1,a,2,5/2,b,3,5", "it has 3 fields and the rows have 4"},
		{"2023-01-31,1|2023-02-28,2", "column1,column2/2023-01-31,1/2023-02-28,2", ""},
		{"site,y|a,oops|b,12|c,11", "site,y/a,oops/b,12/c,11", ""},
		{"year,y|2018,oops|2019,12|2020,11", "year,y/2018,oops/2019,12/2020,11", ""},
	})
	checkReadings(t, frame.ReadOptions{Header: "yes"}, []reading{{"x,y|a,b|1,2|3,4", "x,y/a,b/1,2/3,4", ""}})
}

func TestNumbersInAHeading(t *testing.T) {
	const further, asNames = "line 2: passed over as units", "line 1: its numbers are read as the names"
	checkReadings(t, frame.ReadOptions{}, []reading{
		{"year,y|,1000|2018,10|2019,12|2020,11", yearsOut, further},
		{"year,y|Unit,'000|2018,10|2019,12|2020,11", yearsOut, further},
		{"year,y|(1),(2)|2018,10|2019,12|2020,11", yearsOut, further},
		{"site,y|,2023|a,10|b,12|c,11", sitesOut, further},
		{"site,2020|a,10|b,12|c,11", "site,2020/a,10/b,12/c,11", asNames},
		{",0|0,10|1,12|2,11", "column1,0/0,10/1,12/2,11", ""},
		{"0,1,2|0.5,1.5,2.5|1.5,2.5,3.5|2.5,3.5,4.5", "0,1,2/0.5,1.5,2.5/1.5,2.5,3.5/2.5,3.5,4.5", asNames},
		{`"1940" "1945"|"a" 1 2|"b" 3 4|"c" 5 6`, "column1,1940,1945/a,1,2/b,3,4/c,5,6", asNames},
		{"#YY wind|#yr m/s|2023 10|2024 12", "YY,wind/2023,10/2024,12", further},

		// These are data.
		{"0|0.5|1.5|2.5", "column1/0/0.5/1.5/2.5", "line 1: read as data, though it may number the columns"},
		{"0,1,2|1,2,5|2,3,1|3,4,1", "column1,column2,column3/0,1,2/1,2,5/2,3,1/3,4,1", ""},
		{"a,2020|b,1500|c,900|d,3100", "column1,column2/a,2020/b,1500/c,900/d,3100", ""},
		{"site,y|a,2020|b,12|c,11|d,3", "site,y/a,2020/b,12/c,11/d,3", ""},
		{"x,y|1,2|3,4|5,6|7,8", "x,y/1,2/3,4/5,6/7,8", ""},
		{"x,y|,1000|3,4|5,6|7,8", "x,y/NA,1000/3,4/5,6/7,8", ""},
	})
}

func TestRowsThatMayBeMisread(t *testing.T) {
	checkReadings(t, frame.ReadOptions{}, []reading{
		{"site,y,note|a,900,x|b,1,200,|c,950,|d,7,", "site,y,note/a,900,x/b,1,200/c,950,/d,7,", "line 3: more cells than other rows have"},
		{"site,y|#1 Main St,5|a,10|b,12|c,11", sitesOut, "line 2: starts with #"},
		{"<table><tr><td>1</td></tr></table>", "this is a web page", ""},
	})
	if _, err := parse("k,y\n1,10,4,7\n2,12,4,7\n").Floats("y"); err == nil || !strings.Contains(err.Error(), "line 1: passed over as a title") {
		t.Errorf("the error does not say what became of the header: %v", err)
	}
}

func TestANameFromAnyRowOfTheHeadingFindsItsColumn(t *testing.T) {
	f := parse("station,North,North\nyear,value,staff\n2018,10,3\n2019,12,3\n")
	for name, want := range map[string]string{"station": "[2018 2019]", "value": "[10 12]", "north staff": "[3 3]", "North": `choose one of "value", "staff"`} {
		if got := fmt.Sprint(f.Floats(name)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestAHeaderOneNameShort(t *testing.T) {
	const both = `set ReadOptions.RowNames = "no" if it is the last and ReadOptions.RowNames = "yes" if it is the first`
	checkReadings(t, frame.ReadOptions{}, []reading{
		{`"a","b"|"1",5,6|"2",7,8`, "column1,a,b/1,5,6/2,7,8", ""},
		{"a\tb|TP53\t5\t6|MYC\t7\t8", "column1,a,b/TP53,5,6/MYC,7,8", "read as R's row names"},
		{"a,b|p,5,6|p,7,8", both, ""},
		{`"x"|"1" 315.42|"2" 316.31`, "column1,x/1,315.42/2,316.31", ""},
		{`"x"|"1",315.42|"2",316.31`, "column1,x/1,315.42/2,316.31", ""},
		{"x|1 315|2 316|3 317|4 318", "column1,x/1,315/2,316/3,317/4,318", ""},
		{"x|1 315|2 316", "x/1315/2316", ""},
		{"x|1,5|2,5|3,5", "x/1.5/2.5/3.5", ""},
		{"when,y|2023-01-01,10,5|2023-01-02,12,5", both, ""},
		{`"date","y"|"2023-01-01",10,5|"2023-01-02",12,5`, both, ""},
		{`"id","y"|"1","10","5"|"2","12","5"`, both, ""},
		{"year,y|2018,10,5|2019,12,5", both, ""},
		{"year,y|2018,10,|2019,12,checked|2020,11,", "year,y,column3/2018,10,/2019,12,checked/2020,11,", "mostly empty"},
		{"year,y|2018,10,|2019,12,|2020,11,", yearsOut, ""},
	})
	checkReadings(t, frame.ReadOptions{RowNames: "no"}, []reading{{"a,b|p,5,6|q,7,8", "a,b,column3/p,5,6/q,7,8", ""}})
	checkReadings(t, frame.ReadOptions{RowNames: "yes"}, []reading{{"a,b|p,5,6|p,7,8", "column1,a,b/p,5,6/p,7,8", ""}})
}

// columnOf reads cells, separated by |, as the second column of a file.
func columnOf(cells string, opt frame.ReadOptions) *frame.Frame {
	return must(frame.Parse(strings.NewReader("id\tc\na\t"+strings.ReplaceAll(cells, "|", "\na\t")+"\n"), "t.tsv", opt))
}

func TestAColumnIsTypedByAllOfItsCells(t *testing.T) {
	long := strings.Repeat("1,234|", 300)
	for cells, want := range map[string]string{
		"10%|12.5 %|0|-3%":                     "[10 12.5 0 -3]",
		"$10|-$1,200.50|$-3|($4)|$ (5)|6|$.50": "[10 -1200.5 -3 -4 -5 6 0.5]",
		"1.200,50 €|3,00 €|12,50- €":           "[1200.5 3 -12.5]",
		"CHF 1'200.50|CHF 3|−4 CHF":            "[1200.5 3 -4]",
		"12,34,567|1,00,000":                   "[1.234567e+06 100000]",
		"１２．５|3":                               "[12.5 3]",
		"10,-|12,50|3,-- €":                    "[10 12.5 3]",
		"1 a|2#|3 (est.)":                      "[1 2 3]",
		"950|1.200|12.345":                     "[950 1200 12345]",
		"100|99.123|98.456":                    "[100 99.123 98.456]",
		`="10"|12,50 €-`:                       "[10 -12.5]",
		"1|2|x":                                "write NA if",
		"21.5 °C|22°C":                         "[21.5 22]",
		"1*|2 [a]|3†|4.5p|5 e|6 (r)|7¹|8 bp":   "[1 2 3 4.5 5 6 7 8]",
		"1|..|:|[x]|…|2":                       "[1 NaN NaN NaN NaN 2]",
		"1.2023|1.2031|1.1987":                 "[1.2023 1.2031 1.1987]",
		"20230131|20230228":                    "[2.0230131e+07 2.0230228e+07]",
		long + "1,234.5":                       "1234 1234.5]",
		long + "1,5":                           "1.234 1.5]",
		long + "1":                             `line 2, column "c": the comma in "1,234" may mark decimals or thousands: set ReadOptions.Decimal`,
		"$1|€2":                                `line 3, column "c": "€2" is in "€", but the numbers above it are in "$"`,
		"1 kg|900 g":                           "use one unit",
		"10%|0.12":                             "fractions or percentages",
		"1|2|<0.5":                             `"<0.5" is not a number`,
		"1|2|-(3)":                             "not a number",
		"1|2|2L":                               "not a number",
		"1|2|CAD12":                            "not a number",
		"1|2|1,23,4":                           "not a number",
		"1.5|2.5|3,5":                          "use one mark throughout",
		"01.2023|11.2022":                      "holds dates, not numbers",
	} {
		if got := fmt.Sprint(columnOf(cells, frame.ReadOptions{}).Floats("c")); !strings.Contains(got, want) {
			t.Errorf("%.60s: got %.200s, want %s", cells, got, want)
		}
	}
	checkReadings(t, frame.ReadOptions{}, []reading{
		{"a;b|1.234;1|2.345;2", "a,b/1.234,1/2.345,2", "'.' may mark thousands"},
		{"a;b|1.234;1,5|2.345;2", "a,b/1234,1.5/2345,2", `marks thousands in "1.234"`},
		{"a;b|1.5;1,5|2;2,5", "a,b/1.5,1.5/2,2.5", "other columns have another decimal mark"},
		{"a;b|1.2023;1,234|2.2023;2,5|10.2023;3", "a,b/1.2023,1.234/2.2023,2.5/10.2023,3", "a month and its year"},
		{"a;b|1;$950|2;$1,200", "a,b/1,950/2,1200", `marks thousands in "$1,200"`},
		{"a,b|1.5,950|2.5,1.200", "a,b/1.5,950/2.5,1.2", "line 3: '.' may mark thousands"},
		{"a,b|1,1.900 €|2,2.500 €", "a,b/1,1.9/2,2.5", "line 2: '.' may mark thousands"},
		{"a,b|1,3|2,999.9|3,4", "a,b/1,3/2,999.9/3,4", "line 3: 999.9 is read as a number"},
		{"a,b|1,4500|2,9999|3,4", "a,b/1,4500/2,9999/3,4", ""},
		{"a,b|1,-9999|2,-3|3,4", "a,b/1,-9999/2,-3/3,4", "line 2: -9999 is read as a number"},
	})
}

func timesOf(f *frame.Frame, name string) string {
	times, err := f.Times(name)
	if err != nil {
		return err.Error()
	}
	texts := make([]string, len(times))
	for i, t := range times {
		texts[i] = strings.TrimPrefix(strings.TrimSuffix(t.Format("2006-01-02 15:04:05.999"), " 00:00:00"), "1970-01-")
	}
	return strings.Join(texts, "|")
}

func TestDates(t *testing.T) {
	const days, months, quarters = "2023-01-31|2022-10-02", "2023-01-01|2022-10-01", "2023-01-01|2022-04-01"
	spellings := map[string][]string{
		days: {
			days, "2023/1/31|2022/10/2", "31/01/2023|2/10/2022", "1/31/2023|10/2/2022", "31.01.2023|02.10.2022", "31-01-23|02-10-22", "1/31/23|10/2/22",
			"31 January 2023|2 October 2022", "Jan 31, 2023|Oct. 2, 2022", "31-JAN-23|02-OCT-22", "31JAN2023|02OCT2022", "Tuesday, January 31st, 2023|Sun 2nd Oct 2022",
			"31. Januar 2023|2. Okt. 2022", "31 de enero de 2023|2 de octubre de 2022", "2023年1月31日|2022年10月2日", "2023. 01. 31.|2022. 10. 02.", "2023-Jan-31|2022-Oct-02",
			"Di, 31.01.2023|So, 02.10.2022", "2023-01-31*|2022-10-02 (p)",
		},
		months:   {"2023-01|2022-10", "01.2023|10.2022", "1/2023|10/2022", "Jan 2023|October 2022", "2023 JAN|2022 OCT", "Jan-23|Oct-22", "2023M01|2022M10", "janv. 2023|oct. 2022", "2023年1月|2022年10月"},
		quarters: {"2023Q1|2022Q2", "2023-Q1|2022-Q2", "Q1 2023|Q2 2022", "1Q23|2Q22", "Q1/23|Q2/22", "1. Quartal 2023|2. Quartal 2022", "2023 T1|2022 T2"},

		"2023-01-01|2022-07-01":            {"2023H1|2022-S2"},
		"2023-01-02|2020-12-28":            {"2023-W01|2020W53", "KW 1 2023|KW 53 2020"},
		"2011-01-01|2012-01-01":            {"2011/12|2012/13", "2011-12|2012-13", "2011–2012|2012–2013", "FY2011|FY 2012", "2011-2015|2012-2016"},
		"2010-11-01|2011-12-01":            {"2010-11|2011-12"},
		"1968-01-01|1969-01-01|2003-01-01": {"Jan-68|Jan-69|Jan-03"},
		"2020-01-01|0001-01-01|2021-01-01": {"01/01/2020|NA|01/01/2021"},
		"2023-01-31 17:30:00": {
			"2023-01-31T17:30", "2023-01-31T17:30:00Z", "2023-01-31 18:30:00+01:00", "2023-01-31 12:30:00 -0500", "2023-01-31 18:30 CET",
			"1/31/2023 5:30 PM", "31.01.2023, 17:30 Uhr", "Tue Jan 31 17:30:00 2023", "31 Jan 2023 5:30:00 p.m.", "20230131T1730", "20230131T173000Z",
			"31.01.2023 17.30", "31/01/2023 17h30", "2023-01-31_17-30-00", "31JAN2023:17:30:00", "31/Jan/2023:18:30:00 +0100", "2023:01:31 17:30:00",
		},
		"2023-01-31 00:05:00.25":              {"1/31/2023 12:05:00.250 AM", "2023-01-31 00:05:00,25"},
		"01 13:00:00|01 09:05:00|01 22:00:00": {"13:00|9:05|22:00:00", "1:00 PM|9:05 am|10:00PM"},
		"01 09:00:00|01 13:00:00":             {"9 AM|1pm"},
		"01 23:59:00|02 00:01:00":             {"23:59|00:01"},

		`"02/04/2023" may be 2 April 2023 or 4 February 2023: set ReadOptions.DateOrder = "dmy" or ReadOptions.DateOrder = "mdy"`: {"01/01/2023|02/04/2023"},

		"may be a day without its year":                  {"29-Jan|30-Jan|31-Jan|01-Feb|02-Feb", "Jan 30|Jan 31|Feb 01|Feb 02"},
		"the day and the year cannot be told apart":      {"23/01/31|23/02/01"},
		`"01/13/2023" and "31/01/2023" above it have`:    {"31/01/2023|01/13/2023"},
		"is a month, but the dates above it are each a ": {"2023 Q1|2023 JAN"},
		`line 3, column "c": "2023-02-29" is not a date`: {"2023-02-28|2023-02-29"},
		"is not a date such as":                          {"2023Q5", "2023-01-01|soon", "2023-01-01 25:00", "08:00-09:00", "12", "jui 2023"},
	}
	for want, columns := range spellings {
		for _, cells := range columns {
			f := columnOf(cells, frame.ReadOptions{})
			got := timesOf(f, "c")
			if isError := strings.HasPrefix(got, "t.tsv"); got != want && (!isError || !strings.Contains(got, want)) {
				t.Errorf("%s: got %s, want %s", cells, got, want)
			} else if kind, _ := f.Kind("c"); !isError && kind != frame.Dates {
				t.Errorf("%s: holds %s", cells, kind)
			}
		}
	}
	for order, want := range map[string]string{"dmy": "2003-02-01", "mdy": "2003-01-02", "ymd": "2001-02-03"} {
		if got := timesOf(columnOf("01/02/03", frame.ReadOptions{DateOrder: order}), "c"); got != want {
			t.Errorf("%s: got %s", order, got)
		}
	}
	if got := timesOf(columnOf("01/02/2023|31/03/2023", frame.ReadOptions{}).Head(1), "c"); got != "2023-02-01" {
		t.Errorf("a subset forgot the order: %s", got)
	}
	// Only their name tells these from numbers, which would sort otherwise.
	for cells, want := range map[string]string{
		"20230131|20221002": days, "31012023|02102022": days, "01312023|10022022": days, "31012023|2102022": days,
		"2023.1|2022.10": months, "012023|102022": months, "01,2023|10,2022": months,
		"01.23|10.22": "is not a date such as",
	} {
		f := parse("y\tdate\n1\t" + strings.ReplaceAll(cells, "|", "\n2\t") + "\n")
		if kind, _ := f.Kind("date"); kind != frame.Dates || !strings.Contains(timesOf(f, "date"), want) {
			t.Errorf("%s: got %s, %s", cells, kind, timesOf(f, "date"))
		}
	}
}

func TestTimesComeBackFromAFrame(t *testing.T) {
	want := []time.Time{time.Date(1850, 3, 1, 0, 0, 0, 0, time.UTC), {}, time.Date(2024, 2, 29, 1, 2, 3, 456789, time.FixedZone("", -9000))}
	got, err := must(frame.New("t", want)).Times("t")
	for i := range want {
		if err != nil || !got[i].Equal(want[i]) {
			t.Fatalf("got %v, %v", got, err)
		}
	}
}

func TestCleanTablesLoseNoRow(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	oneOf := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	kinds := []func(row int) string{
		func(row int) string { return fmt.Sprint(1990 + row) },
		func(int) string { return fmt.Sprint(1900 + random.IntN(400)) },
		func(int) string { return fmt.Sprint(random.IntN(3)) },
		func(int) string { return oneOf("1", "2", "3", "4", "X", "MT") },
		func(int) string { return oneOf("0.5", "-1.25", "2", "3.75", "NA") },
		func(row int) string { return fmt.Sprintf("2023-01-%02d", row+1) },
		func(row int) string { return fmt.Sprint("Jan ", 2000+row) },
		func(row int) string { return fmt.Sprint(oneOf("s", "Site ", "SUM", "N", "May St "), row) },
		func(int) string { return oneOf("m", "f", "Mary Ann", "n/s", "A", "") },
	}
	for range 3000 {
		rows := make([][]string, 4+random.IntN(12))
		for column, width := 0, 2+random.IntN(4); column < width; column++ {
			kind := kinds[random.IntN(len(kinds))]
			if column == width-1 {
				kind = func(int) string { return fmt.Sprint(float64(random.IntN(4000)) / 4) }
			}
			rows[0] = append(rows[0], oneOf("total ", "v", "mean of ", "s")+string(rune('a'+column)))
			for row := 1; row < len(rows); row++ {
				rows[row] = append(rows[row], kind(row))
			}
		}
		content, delimiter := "", oneOf(",", ";", "\t")
		for _, row := range rows {
			content += strings.Join(row, delimiter) + "\n"
		}
		if f := parse(content); f.Nrow() != len(rows)-1 || fmt.Sprint(f.Names()) != fmt.Sprint(rows[0]) || strings.Contains(fmt.Sprint(f.Notes()), "passed over") {
			t.Fatalf("%s\n%v", content, f)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		years + "|Total,33|Source: x", ",N,,S|a,b,c,d|,kg,%,|1,$2,(3),4*", "a,b|p,5,6|q,7,", "d;y|31.01.23 5:30 PM;1.234,5|2023Q1;2 e", "a b|Jan-23 01.2023|23:59 2019/20",
	} {
		f.Add(strings.ReplaceAll(seed, "|", "\n"))
	}
	f.Fuzz(func(t *testing.T, content string) {
		read, err := frame.Parse(strings.NewReader(content), "t.csv")
		if err != nil {
			return
		}
		if described := read.Describe(); described.Nrow() != len(read.Names()) || read.String() == "" {
			t.Fatal(described)
		}
		for _, name := range read.Names() {
			if times, err := read.Times(name); err == nil && len(times) != read.Nrow() {
				t.Fatalf("%d times for %d rows", len(times), read.Nrow())
			}
			if sorted, err := read.Sort(name); err == nil && sorted.Nrow() != read.Nrow() {
				t.Fatalf("%d sorted rows of %d", sorted.Nrow(), read.Nrow())
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	formats := map[string]func(row int) string{
		"numbers": func(row int) string {
			return fmt.Sprintf("%d,%.5f,%.3f\n", row, float64(row%977)/97, float64(row%89)/7+1)
		},
		"probes": func(row int) string { return fmt.Sprintf("chr%d,%d,%.4f\n", row%22+1, row*100, float64(row%977)/977) },
		"dates": func(row int) string {
			return fmt.Sprintf("%s,site%d,%.2f\n", time.Unix(int64(row)*60, 0).UTC().Format(time.RFC3339), row%9, float64(row%977)/97)
		},
	}
	for name, format := range formats {
		for _, rows := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(name, "/", rows), func(b *testing.B) {
				var content strings.Builder
				content.WriteString("a,b,c\n")
				for row := range rows {
					content.WriteString(format(row))
				}
				for b.Loop() {
					parse(content.String())
				}
			})
		}
	}
}
