package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestADamagedWorkbookNeverLosesRows(t *testing.T) {
	rows := [][]any{{"x", "y"}}
	for i := range 50 {
		rows = append(rows, []any{i, float64(i) / 8})
	}
	whole := workbook(t, rows)
	want, _, err := dump(strings.NewReader(whole), Options{})
	if err != nil || !strings.Contains(want, "/1|0.125/") {
		t.Fatalf("got %q, %v", want, err)
	}
	damaged := []string{withSheetsCut(t, whole)}
	for at := len(zipMagic); at < len(whole); at += 97 {
		damaged = append(damaged, whole[:at]+string([]byte{whole[at] ^ 4})+whole[at+1:])
	}
	for i, content := range damaged {
		if got, _, err := dump(strings.NewReader(content), Options{}); err == nil && got != want {
			t.Errorf("damage %d gave no error, and %q", i, got)
		}
	}
}

// withSheetsCut returns a sound archive whose worksheets stop halfway.
func withSheetsCut(t *testing.T, whole string) string {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	in, err := zip.NewReader(strings.NewReader(whole), int64(len(whole)))
	check(err)
	var cut bytes.Buffer
	out := zip.NewWriter(&cut)
	for _, member := range in.File {
		size := int64(member.UncompressedSize64)
		if strings.Contains(member.Name, "worksheets") {
			size /= 2
		}
		content, err := member.Open()
		check(err)
		w, err := out.Create(member.Name)
		check(err)
		_, err = io.CopyN(w, content, size)
		check(err)
	}
	check(out.Close())
	return cut.String()
}

// styledBook returns a workbook with a header and, under it, a value in a format.
func styledBook(t *testing.T, value, format any, more func(*excelize.File) error) string {
	book, style := excelize.NewFile(), &excelize.Style{}
	if code, isCustom := format.(string); isCustom {
		style.CustomNumFmt = &code
	} else {
		style.NumFmt = format.(int)
	}
	id, err := book.NewStyle(style)
	err = errors.Join(err, book.SetSheetRow("Sheet1", "A1", &[]any{"y", "c"}), book.SetSheetRow("Sheet1", "A3", &[]any{1, value}), book.SetCellStyle("Sheet1", "B3", "B3", id))
	if more != nil {
		err = errors.Join(err, more(book))
	}
	out, writeErr := book.WriteToBuffer()
	if err = errors.Join(err, writeErr); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCellsAreReadAsTheyAreMeant(t *testing.T) {
	yes := true
	in1904 := func(book *excelize.File) error {
		return book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &yes})
	}
	formula := func(book *excelize.File) error { return book.SetCellFormula("Sheet1", "B3", "A3+1") }
	stale := func(book *excelize.File) error {
		return errors.Join(formula(book), book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &yes}))
	}
	for _, c := range []struct {
		value, format any
		more          func(*excelize.File) error
		want          string
	}{
		{44927, 14, nil, "2023-01-01"},
		{43465, 14, in1904, "2023-01-01"},
		{44927, "[$-407]mmm\\ yy;@", nil, "2023-01-01"},
		{44927.729166666664, 22, nil, "2023-01-01 17:30:00"},
		{44927, "dd.mm.yyyy hh:mm", nil, "2023-01-01 00:00:00"},
		{0.75, 20, nil, "18:00:00"},
		{1.5, "[h]:mm", nil, "1.5"},
		{44927, `[Red]0.0 "days"`, nil, "44927"},
		{0.1, 9, nil, "0.1"},
		{0, 0, formula, "0"},
		{0, 0, stale, "#FORMULA!B3"},
		{nil, 0, formula, "#FORMULA!B3"},
	} {
		got, notes, err := dump(strings.NewReader(styledBook(t, c.value, c.format, c.more)), Options{})
		if err != nil || got != "y|c/1|"+c.want || isUncalculated(c.want) != strings.Contains(strings.Join(notes, ""), "B3 has no stored result") {
			t.Errorf("%v as %v: got %s, %q, %v; want %s", c.value, c.format, got, notes, err, c.want)
		}
	}
}

func FuzzCellScanner(f *testing.F) {
	f.Add(`<x:row r="2"><x:c r='B2' s="1"><x:f>A1</x:f><x:v/></x:c><c t="str"><f/><v></v></c><c><is><t>a</t></is></c></x:row>`)
	book := excelize.NewFile()
	f.Fuzz(func(t *testing.T, xml string) {
		s := newCellScanner(book, strings.NewReader(xml))
		for cell, ok := s.next(excelize.TotalRows); ok; cell, ok = s.next(excelize.TotalRows) {
			if cell.row < 1 || cell.column < 1 {
				t.Fatalf("%+v", cell)
			}
		}
	})
}

func TestAFormulaIsFoundWhereverTheStreamIsCut(t *testing.T) {
	for xml, want := range map[string]bool{`<c><f>A1</f></c>`: true, `<x:c><x:f t="shared"/></x:c>`: true, `<c ref="A1"><t>off</t></c>`: false} {
		for cut := range len(xml) {
			var finder formulaFinder
			fmt.Fprint(&finder, xml[:cut])
			if fmt.Fprint(&finder, xml[cut:]); finder.found != want {
				t.Errorf("%s cut at %d: got %v", xml, cut, finder.found)
			}
		}
	}
}

func TestNumbersTypedAsText(t *testing.T) {
	for _, c := range []struct {
		cells      [3]any
		want, note string
	}{
		{[3]any{"1.234,5", "2.345", 7}, "[1234.5 2345 7]", "marks thousands"},
		{[3]any{"1,234", "2,5", 7}, "[1.234 2.5 7]", ""},
		{[3]any{1.25, "2,5", 1.125}, "[1.25 2.5 1.125]", ""},
		{[3]any{950, "1.200", 7}, "[950 1.2 7]", `the point in "1.200" may mark thousands`},
	} {
		r, err := NewReader(strings.NewReader(workbook(t, [][]any{{"x", "y"}, {"a", c.cells[0]}, {"b", c.cells[1]}, {"c", c.cells[2]}})), "t.xlsx", Options{})
		if err != nil {
			t.Fatal(err)
		}
		read, err := r.ReadAll(t.Context())
		if err := errors.Join(err, r.Close()); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(read.Columns[1].Numbers); got != c.want || !strings.Contains(fmt.Sprint(r.Notes()), c.note) {
			t.Errorf("%v: got %s, with notes %q", c.cells, got, r.Notes())
		}
	}
}
