package table

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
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
