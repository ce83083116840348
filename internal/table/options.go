package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/option"
)

// The limits lie well above real use. Past them a file is refused.
const (
	maxLineBytes     = 16 << 20
	maxHeadBytes     = 64 << 20 // in which the table must start
	maxColumns       = 250_000
	maxInflatedBytes = 16 << 30
	maxWorkbookBytes = 1 << 30 // unzipped
	// Tables of measurements shrink about fourfold. A file that has inflated to
	// more than trustedBytes at over maxExpansion to one is a bomb.
	maxExpansion = 250
	trustedBytes = 64 << 20
)

// Options settle what detection cannot. They are frame.ReadOptions, field for field.
type Options struct {
	Delimiter string
	Decimal   string
	Encoding  string
	Sheet     string
	Header    string
	Skip      int
	DateOrder string
	RowNames  string
}

// The options as messages name them.
const (
	delimiterOption option.Name = "ReadOptions.Delimiter"
	decimalOption   option.Name = "ReadOptions.Decimal"
	encodingOption  option.Name = "ReadOptions.Encoding"
	sheetOption     option.Name = "ReadOptions.Sheet"
	headerOption    option.Name = "ReadOptions.Header"
	skipOption      option.Name = "ReadOptions.Skip"
	dateOrderOption option.Name = "ReadOptions.DateOrder"
	rowNamesOption  option.Name = "ReadOptions.RowNames"
)

// whitespace as a delimiter stands for any run of spaces and tabs.
const whitespace = ' '

var marksByName = map[string]byte{
	"tab": '\t', `\t`: '\t', "comma": ',', "semicolon": ';', "space": whitespace, "point": '.', "dot": '.',
}

// parseMark returns the character that s is or names, or 0.
func parseMark(s string) byte {
	if len(s) == 1 {
		return s[0]
	}
	return marksByName[strings.ToLower(s)]
}

func canDelimit(c byte) bool { return c < 0x80 && strings.IndexByte("\x00\r\n\"", c) < 0 }

// Check reports a setting that no table could be read with.
func (o Options) Check() error {
	delimiter, decimal := parseMark(o.Delimiter), parseMark(o.Decimal)
	switch {
	case o.Delimiter != "" && !canDelimit(delimiter):
		return fmt.Errorf("the delimiter %q is not tab, comma, semicolon, space or one plain character", o.Delimiter)
	case o.Decimal != "" && decimal != '.' && decimal != ',':
		return fmt.Errorf("the decimal mark %q is neither point nor comma", o.Decimal)
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return fmt.Errorf("header is %q: it must be yes or no", o.Header)
	case !slices.Contains([]string{"", "dmy", "mdy", "ymd"}, o.DateOrder):
		return fmt.Errorf("the date order %q is not dmy, mdy or ymd", o.DateOrder)
	case o.RowNames != "" && o.RowNames != "yes" && o.RowNames != "no":
		return fmt.Errorf("row names is %q: it must be yes or no", o.RowNames)
	case o.Skip < 0:
		return fmt.Errorf("cannot skip %d lines", o.Skip)
	}
	return nil
}
