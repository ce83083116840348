package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A sheet streams a worksheet as tab-separated text, a line for each row, so
// that it goes through the same detection as any other table.
type sheet struct {
	book    *excelize.File
	rows    *excelize.Rows
	width   int // of the widest row so far; a workbook omits trailing empty cells
	written int64
	text    bytes.Buffer
	note    string
}

// rawValues gives numbers as stored, not rounded as the spreadsheet shows them.
var rawValues = excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes}

func openSheet(in io.Reader, name string) (s *sheet, err error) {
	defer recoverDamage(&err)
	data, err := io.ReadAll(io.LimitReader(in, maxWorkbookBytes))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), rawValues)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	s = &sheet{book: book}
	if err := s.choose(name); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// checkArchive refuses a bomb from its directory; archive/zip holds each member
// to the size stated there.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damagedWorkbook(err)
	}
	var size int64
	isWorkbook := false
	for _, member := range archive.File {
		size += int64(min(member.UncompressedSize64, maxWorkbookBytes+1))
		isWorkbook = isWorkbook || strings.HasSuffix(member.Name, "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("this zip archive is not an xlsx workbook: unpack it, or save it as .xlsx or CSV")
	}
	if err := checkExpansion(int64(len(data)), size, maxWorkbookBytes); err != nil {
		return err
	}
	for _, member := range archive.File {
		if err := checkMember(member); err != nil {
			return damagedWorkbook(fmt.Errorf("%s: %w", Quote([]byte(member.Name)), err))
		}
	}
	return nil
}

// checkMember verifies a checksum, and that a worksheet has its end. The xlsx
// library takes damage for the end of the rows, and would lose the rest.
func checkMember(member *zip.File) error {
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	const tailBytes = 1024
	if _, err := io.CopyN(io.Discard, content, max(0, int64(member.UncompressedSize64)-tailBytes)); err != nil {
		return err
	}
	tail, err := io.ReadAll(content)
	if isSheet, _ := path.Match("xl/worksheets/*.xml", member.Name); err == nil && isSheet && !bytes.Contains(tail, []byte("worksheet>")) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (s *sheet) choose(name string) (err error) {
	if name == "" {
		if name, err = s.likeliest(); err != nil {
			return err
		}
	}
	if s.rows, err = s.book.Rows(name); err != nil {
		return fmt.Errorf("cannot read the worksheet %q: the workbook has %q", name, s.book.GetSheetList())
	}
	return nil
}

// likeliest returns the first visible worksheet with numbers, which passes over
// a cover sheet, or else the first with any content.
func (s *sheet) likeliest() (string, error) {
	var withNumbers, withText []string
	for _, name := range s.book.GetSheetList() {
		if hasContent, hasNumbers := s.glance(name); hasNumbers {
			withNumbers = append(withNumbers, name)
		} else if hasContent {
			withText = append(withText, name)
		}
	}
	names := append(withNumbers, withText...)
	if len(names) == 0 {
		return "", errors.New("no visible worksheet has any content")
	}
	if len(names) > 1 {
		s.note = fmt.Sprintf("read the worksheet %q and not %q (choose with --sheet)", names[0], names[1:])
	}
	return names[0], nil
}

// glance looks at the first rows of a worksheet, if it is visible.
func (s *sheet) glance(name string) (hasContent, hasNumbers bool) {
	if visible, err := s.book.GetSheetVisible(name); err != nil || !visible {
		return false, false
	}
	rows, err := s.book.Rows(name)
	if err != nil {
		return false, false
	}
	defer rows.Close()
	for i, seen := 0, 0; i < excelize.TotalRows && seen < sampleRows && rows.Next(); i++ {
		cells, err := rows.Columns(rawValues)
		if err != nil || slices.ContainsFunc(cells, func(cell string) bool { return classify([]byte(cell)).isNumber() }) {
			return true, true // reading it will report any error
		}
		if len(cells) > 0 {
			hasContent, seen = true, seen+1
		}
	}
	return hasContent, false
}

func (s *sheet) Read(p []byte) (n int, err error) {
	defer recoverDamage(&err)
	for s.text.Len() < len(p) && s.rows.Next() {
		cells, err := s.rows.Columns(rawValues)
		if err != nil {
			return 0, damagedWorkbook(err)
		}
		s.writeRow(cells)
	}
	if err := s.rows.Error(); err != nil {
		return 0, damagedWorkbook(err)
	}
	n, err = s.text.Read(p)
	// Shared strings and far-off cells can expand far beyond the unzipped size.
	if s.written += int64(n); s.written > maxWorkbookBytes {
		return 0, fmt.Errorf("the worksheet holds more than the limit of %d GiB", maxWorkbookBytes>>30)
	}
	return n, err
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\t", " ", `"`, `""`)

func (s *sheet) writeRow(cells []string) {
	s.width = max(s.width, len(cells))
	for i := 0; i < s.width && len(cells) > 0 && s.text.Len() <= 2*maxLineBytes; i++ {
		if i > 0 {
			s.text.WriteByte('\t')
		}
		switch {
		case i >= len(cells):
		case strings.ContainsAny(cells[i], "\r\n\t\""):
			s.text.WriteString(`"` + oneLine.Replace(cells[i]) + `"`)
		default:
			s.text.WriteString(cells[i])
		}
	}
	s.text.WriteByte('\n')
}

// Close removes the temporary files that large worksheets are unpacked to.
func (s *sheet) Close() error {
	if s.rows != nil {
		s.rows.Close()
	}
	return s.book.Close()
}

func damagedWorkbook(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short: %w", err)
}

// recoverDamage reports a panic of the xlsx library, which trusts the indices
// in a file, as the damage that it is.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damagedWorkbook(fmt.Errorf("%v", cause))
	}
}
