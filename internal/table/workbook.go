package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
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

	xml          io.Closer    // which special reads
	special      *cellScanner // nil if there are no dates and no formulas
	row          int
	uncalculated tally
}

// rawValues gives numbers as stored, not rounded as the spreadsheet shows them.
var rawValues = excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes}

func openSheet(in io.Reader, name string) (s *sheet, err error) {
	defer recoverDamage(&err)
	data, err := io.ReadAll(io.LimitReader(in, maxWorkbookBytes))
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader) // a sheet is inflated twice here, and this one is quicker
	var formulas formulaFinder
	if err := checkArchive(archive, len(data), &formulas); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), rawValues)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	s = &sheet{book: book}
	if err := s.choose(name, archive, formulas.found); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *sheet) choose(name string, archive *zip.Reader, hasFormulas bool) (err error) {
	if name == "" {
		if name, err = s.likeliest(); err != nil {
			return err
		}
	}
	if s.rows, err = s.book.Rows(name); err != nil {
		return fmt.Errorf("cannot read the worksheet %q: the workbook has %q", name, s.book.GetSheetList())
	}
	if !hasFormulas && !hasDateStyle(s.book) {
		return nil
	}
	id := ""
	for _, listed := range s.book.WorkBook.Sheets.Sheet {
		if strings.EqualFold(listed.Name, name) {
			id = listed.ID
		}
	}
	xml, err := openWorksheet(archive, id)
	if err != nil {
		return damagedWorkbook(err)
	}
	s.xml, s.special = xml, newCellScanner(s.book, xml)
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
		s.note = fmt.Sprintf("read the worksheet %q and not %q (choose with %v)", names[0], names[1:], sheetOption)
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
		if err != nil || slices.ContainsFunc(cells, func(cell string) bool { return classify(cell).isNumber() }) {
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
		s.row++
		s.writeRow(s.interpret(cells))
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

// interpret replaces the stored values that do not say what their cells mean.
func (s *sheet) interpret(cells []string) []string {
	for s.special != nil {
		cell, ok := s.special.next(s.row)
		switch {
		case !ok:
			return cells
		case cell.row < s.row || cell.column > len(cells):
		case cell.isFormula:
			address, _ := excelize.CoordinatesToCellName(cell.column, cell.row) // both are in range
			cells[cell.column-1] = uncalculated + address
			s.uncalculated.add(s.row, address)
		default:
			cells[cell.column-1] = s.special.dateText(cells[cell.column-1], cell.format)
		}
	}
	return cells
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
	if s.xml != nil {
		s.xml.Close()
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
