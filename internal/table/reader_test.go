package table

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// dump reads a table into one line: rows end in "/", cells in "|". Columns
// listed in numbers must hold numbers; others are numbers where they can be.
func dump(in io.Reader, opt Options, numbers ...int) (string, []string, error) {
	r, err := NewReader(in, "t.txt", opt)
	if err != nil {
		return "", nil, err
	}
	defer r.Close()
	rows := []string{strings.Join(r.Names(), "|")}
	for r.Next() {
		for _, column := range numbers {
			if _, err := r.Float(column); err != nil {
				return "", nil, err
			}
		}
		var cells []string
		for i := range r.Names() {
			if v, err := r.Float(i); err == nil {
				cells = append(cells, string(AppendFloat(nil, v)))
			} else {
				cells = append(cells, string(r.Cell(i)))
			}
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, "/"), r.Notes(), r.Err()
}

func encoded(enc encoding.Encoding, text string) string {
	out, err := enc.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	w.Close()
	return out.String()
}

// workbook returns an xlsx file whose first sheet is empty and whose numbers
// are shown without decimals.
func workbook(t testing.TB, sheets ...[][]any) string {
	book := excelize.NewFile()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	check(err)
	for i, rows := range sheets {
		name := fmt.Sprint("data", i+1)
		_, err := book.NewSheet(name)
		check(err)
		check(book.SetColStyle(name, "A:D", rounded))
		for j, row := range rows {
			check(book.SetSheetRow(name, fmt.Sprint("A", j+1), &row))
		}
	}
	out, err := book.WriteToBuffer()
	check(err)
	return out.String()
}

const (
	plain    = "gène,pos,ratio\na,1000,0.5\nb,2000,NA\nc,1234567,-1.25\n"
	plainOut = "gène|pos|ratio/a|1000|0.5/b|2000|NA/c|1234567|-1.25"
)

func sameTables(t testing.TB) map[string]string {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	return map[string]string{
		"csv":                plain,
		"tsv":                swap(",", "\t"),
		"pipes":              swap(",", "|"),
		"spaces":             swap(",", "   ", "\n", " \n "),
		"spaces and commas":  swap(",", " ", ".", ","),
		"padded":             swap(",", " ,\u00a0"),
		"semicolons":         swap(",", ";", ".", ","),
		"tabs and commas":    swap(",", "\t", ".", ","),
		"quoted commas":      swap("0.5", `"0,5"`, "-1.25", `"-1,25"`),
		"all quoted":         `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\n\""), `"`),
		"thousands":          swap("1000", `"1,000"`, "1234567", `"1,234,567"`),
		"german thousands":   swap(",", ";", ".", ",", "1000", "1.000", "1234567", "1.234.567"),
		"french thousands":   swap(",", ";", ".", ",", "1000", "1\u202f000", "1234567", "1 234 567"),
		"exponents":          swap("1000", "1E+03", "0.5", "5e-1"),
		"typographic minus":  swap("-", "−"),
		"crlf":               swap("\n", "\r\n"),
		"cr":                 swap("\n", "\r"),
		"no last newline":    strings.TrimSpace(plain),
		"blank rows":         "\n" + swap("\n", "\n\n,,\n"),
		"trailing commas":    swap("\n", ",,\n"),
		"commas after data":  swap("0.5", "0.5,", "NA", "NA,", "25", "25,"),
		"empty":              swap("NA", ""),
		"short row":          swap(",NA", ""),
		"excel missing":      swap("NA", "#N/A"),
		"bom":                utf8BOM + plain,
		"utf-16":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
		"utf-16 without bom": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"utf-32":             encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), plain),
		"windows-1252":       encoded(charmap.Windows1252, plain),
		"gzip members":       gzipped(plain[:20]) + gzipped(plain[20:]),
		"units":              swap("ratio\n", "ratio\n,bp,[log2]\n"),
		"total":              plain + "Total,1237567,-0.75\n,,\n",
		"fence":              "```csv\n" + plain + "```\n",
		"stray byte":         swap("è", "\xe8"),
		"sep line":           "sep=;\n" + swap(",", ";"),
		"title":              "Array 7\n" + plain,
		"padded title":       "Array 7,,\n,,\n" + plain,
		"title with commas":  "Run of 3 May, second try, by the night shift\n" + plain,
		"settings":           "Scanner,G2565,\nVersion,2,\n\n" + plain,
		"comments":           "# one, two, three\ntrack name=x\n" + plain + "# end\n",
		"many comments":      strings.Repeat("## a long preamble\n", 9000) + plain,
		"commented header":   "##format\n#" + plain,
		"xlsx with a cover": workbook(t, [][]any{{"Exported"}}, [][]any{
			{"gène", "pos", "ratio"}, {"a", "1000", "0,5"}, {"b", 2000, "#N/A"}, {"c", 1234567, -1.25},
		}),
		"xlsx": workbook(t, [][]any{
			{"Array 7"}, {}, {"gène", "pos", "ratio"}, {"a", 1000, 0.5}, {"b", 2000}, {"c", 1234567, -1.25},
		}),
	}
}

func TestEveryFormGivesTheSameTable(t *testing.T) {
	for name, content := range sameTables(t) {
		for _, in := range []io.Reader{strings.NewReader(content), iotest.OneByteReader(strings.NewReader(content))} {
			if got, _, err := dump(in, Options{}); err != nil || got != plainOut {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

func TestLayouts(t *testing.T) {
	for _, c := range []struct {
		in, want string
		opt      Options
	}{
		{in: "track type=bedGraph\nchr1\t0\t10\t0.5\nchr1\t10\t20\t1\n", want: "column1|column2|column3|column4/chr1|0|10|0.5/chr1|10|20|1"},
		{in: "chr1\t0\t10\toops\nchr1\t10\t20\t1\n", want: "column1|column2|column3|column4/chr1|0|10|oops/chr1|10|20|1"},
		{in: "1\n2\n3\n", want: "column1/1/2/3"},
		{in: "Report\n\"\"\ny\n1\n2\n3\n", want: "y/1/2/3"},
		{in: "g,y\nTotal,1\nMen,2\nTotal,3\n", want: "g|y/Total|1/Men|2/Total|3"},
		{in: "Roads of the north, as in May\n\nfrom,to\na,b\nc,d\n", want: "from|to/a|b/c|d"},
		{in: "X\t1\t0.5\n1\t2\t1\n1\t3\t1\n2\t3\t1\nX\t2\t1\n", want: "column1|column2|column3/X|1|0.5/1|2|1/1|3|1/2|3|1/X|2|1"},
		{in: ",a,b\n1,p,q\n2,r,s\n", want: "column1|a|b/1|p|q/2|r|s"},
		{in: workbook(t, [][]any{{"x", "y"}, {1, 5, nil, nil, "see"}, {2, 6}, {3, 7}}), want: "x|y|column3|column4|column5/1|5|NA|NA|see/2|6|NA|NA|NA/3|7|NA|NA|NA"},
		{in: "y\n", want: "y"},
		{in: "a,b\n", want: "a|b"},
		{in: "a,b\n1,2\n", want: "a|b/1|2"},
		{in: "log ratio\n1.5\n\"\"\n#N/A\n2\n", want: "log ratio/1.5/NA/NA/2"},
		{in: "y\noops\n1\n2\n3\n", want: "y/oops/1/2/3"},
		{in: "1\noops\n2\n3\n", want: "column1/1/oops/2/3"},
		{in: "Flow of the Nile\ny\n1\n2\n3\n", want: "y/1/2/3"},
		{in: "y\n1,5\n2\n2,25\n", want: "y/1.5/2/2.25"},
		{in: "1,5\n0,05\n", want: "column1/1.5/0.05"},
		{in: "1,5\n2,3\n", want: "column1|column2/1|5/2|3"},
		{in: "x,y\n1,5\n2,3\n", want: "x|y/1|5/2|3"},
		{in: "x,y\nkb,log\n1,5\n2,3\n", want: "x|y/1|5/2|3"},
		{in: "\"a\" \"b\"\n\"1\" 5 6\n\"2\" 7 8\n", want: "column1|a|b/1|5|6/2|7|8"},
		{in: ",y\n0,1.5\n1,2.5\n", want: "column1|y/0|1.5/1|2.5"},
		{in: "octane,900,902\n85.3,0.1,0.2\n88,0.3,0.4\n", want: "octane|900|902/85.3|0.1|0.2/88|0.3|0.4"},
		{in: "id,2021,2022\na,0.1,0.2\nb,0.3,0.4\n", want: "id|2021|2022/a|0.1|0.2/b|0.3|0.4"},
		{in: "g,y\nA;B,1\nC;D,2\n", want: "g|y/A;B|1/C;D|2"},
		{in: "from,to\nNode 1,Node 2\nNode 2,Node 3\n", want: "from|to/Node 1|Node 2/Node 2|Node 3"},
		{in: "n,y\n\"a\n\"\"b\"\"\",1\n5\" disk,2\n", want: "n|y/a\n\"b\"|1/5\" disk|2"},
		{in: "1,2\n3,4\n", want: "1|2/3|4", opt: Options{Header: "yes"}},
		{in: "a,b\nc,d\n", want: "column1|column2/a|b/c|d", opt: Options{Header: "no"}},
		{in: "1:2\nx:y\n3:4\n", want: "x|y/3|4", opt: Options{Skip: 1, Delimiter: ":"}},
		{in: "x\ty\n1\t1,234\n", want: "x|y/1|1234", opt: Options{Decimal: "point"}},
		{in: "x\ty\n1\t1,234\n", want: "x|y/1|1.234", opt: Options{Decimal: ","}},
		{in: encoded(charmap.Windows1251, "ген\n1\n"), want: "ген/1", opt: Options{Encoding: "windows-1251"}},
		{in: workbook(t, [][]any{{"a"}, {1}}, [][]any{{"b"}, {2}}), want: "b/2", opt: Options{Sheet: "data2"}},
	} {
		if got, _, err := dump(strings.NewReader(c.in), c.opt); err != nil || got != c.want {
			t.Errorf("%.80q: got %q, %v; want %q", c.in, got, err, c.want)
		}
	}
}

func TestErrorsNameCauseAndPlace(t *testing.T) {
	rows := strings.Repeat("a,1\n", 300)
	for _, c := range []struct {
		in, want string
		opt      Options
	}{
		{in: "", want: "t.txt: there is no table"},
		{in: "# nothing\n\n", want: "t.txt: there is no table"},
		{in: "x,y\n\na,1\nb,oops\nc,2\n", want: `t.txt: line 4, column "y": "oops" is not a number`},
		{in: "x,y\na,1\nb,0x10\n", want: "not a number"},
		{in: "x,y\na,1\nb,1e1_0\n", want: "not a number"},
		{in: "x\ty\na\t1,234\n", want: "may mark decimals or thousands: set ReadOptions.Decimal"},
		{in: "x;y\na;1,5\nb;2,5\nc;2.5\n", want: `line 4, column "y": "2.5" does not have the decimal mark ','`},
		{in: "x,y\n" + rows + "b,1,5\n", want: "line 302: there are 3 cells for 2 columns"},
		{in: "x,y\n" + rows + "b", want: "line 302: there are 1 cells for 2 columns: the file seems to be cut short"},
		{in: "x y z\n1 2 3\n1 2\n1 2 3\n1 2 3\n", want: "line 3: there are 2 cells for 3 columns"},
		{in: "x,y\na,1\n\"b,2\nc,3\n", want: "line 3: a quotation mark"},
		{in: "x,y\n" + rows + "b,\x002\n", want: "line 302: there is a zero byte"},
		{in: gzipped("x,y\n" + rows)[:30], want: "damaged or cut short"},
		{in: "\xd0\xcf\x11\xe0", want: "old .xls"},
		{in: workbook(t, [][]any{{"a"}})[:900], want: "the workbook is damaged"},
		{in: workbook(t, [][]any{{"x", "y"}, {}, {1, 2}, {1, "no"}, {1, 2}}), want: `row 4, column "y"`},
		{in: workbook(t, [][]any{{"a"}}), want: `has ["Sheet1" "data1"]`, opt: Options{Sheet: "other"}},
		{in: plain, want: "unknown encoding", opt: Options{Encoding: "klingon"}},
		{in: plain, want: "the delimiter", opt: Options{Delimiter: "tabs"}},
		{in: plain, want: "there is no table", opt: Options{Skip: 10}},
	} {
		if _, _, err := dump(strings.NewReader(c.in), c.opt, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.in, err, c.want)
		}
	}
}

func TestGuessesAreReported(t *testing.T) {
	for in, want := range map[string]string{
		plain:                        "",
		"# remark\n" + plain + "\n":  "",
		plain + "Sum,1,2\n":          "line 5: passed over as the table's total",
		"x,y\ns,-\n1,2\n3,4\n":       "line 2: passed over as units",
		"x;y\n1;1.234\n":             "line 2: '.' may mark thousands",
		"x;y\n1,5;1.234\n":           "line 2: numbers are read with the decimal mark ','",
		"Title\n" + plain:            "line 1: passed over as a title",
		"g\xe8ne,y\na,1\n":           "line 1: not UTF-8",
		plain + "d,1\ne,2\n" + plain: "line 5 and 1 more: too few cells",
		plain + "#4,1,2\n":           "line 5: starts with #",
		plain + "\"d,1,2\ne\",1,2\n": "line 5: a quoted cell runs over several lines",
		"y\n1\n\n2\n\n":              "line 3: blank",
		workbook(t, [][]any{{"a"}, {1}}, [][]any{{"b"}, {2}}): `read the worksheet "data1" and not ["data2"]`,
	} {
		_, notes, err := dump(strings.NewReader(in), Options{})
		if got := strings.Join(notes, "\n"); err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%.60q: got %q, %v; want %q", in, got, err, want)
		}
	}
}
