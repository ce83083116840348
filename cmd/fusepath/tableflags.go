package main

import "github.com/fusepath/fusepath/internal/table"

// tableFlags are frame.ReadOptions as flags. Every command that reads a table embeds them.
type tableFlags struct {
	Delimiter string `group:"Reading tables" placeholder:"SEP" help:"Column separator: tab, comma, semicolon, space or any one character. Default: detected."`
	Decimal   string `group:"Reading tables" placeholder:"MARK" help:"Decimal mark: point or comma. Default: detected."`
	Encoding  string `group:"Reading tables" placeholder:"NAME" help:"Text encoding, such as windows-1250 or shift_jis. Default: UTF-8, UTF-16 or Windows-1252, detected."`
	Sheet     string `group:"Reading tables" placeholder:"NAME" help:"Worksheet of an xlsx file. Default: the first visible one with numbers."`
	Header    string `group:"Reading tables" placeholder:"yes|no" help:"Whether the first row, and it alone, names the columns. Default: detected."`
	Skip      int    `group:"Reading tables" placeholder:"N" help:"Lines to ignore at the top. Default: titles and comments are detected."`
	DateOrder string `group:"Reading tables" placeholder:"dmy|mdy|ymd" help:"Order of day, month and year in dates such as 01/02/2024. Default: the one that fits the whole column."`
	RowNames  string `group:"Reading tables" placeholder:"yes|no" help:"Whether a header that is one name short leaves out the first column, as R writes it, or the last. Default: detected."`
}

// Check reports a setting that no table could be read with.
func (f tableFlags) Check() error { return table.Options(f).Check() }
