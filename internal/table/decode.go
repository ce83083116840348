package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	zipMagic  = "PK\x03\x04"
	gzipMagic = "\x1f\x8b"
	utf8BOM   = "\xef\xbb\xbf"
	peekBytes = 4096
	webPage   = "this is a web page, whatever its name: open it in a spreadsheet, and save it as .xlsx or CSV"
)

var unsupported = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an old .xls or a password-protected workbook: save it as plain .xlsx or CSV"},
	{"\xfd7zXZ\x00", "this is an xz archive: unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "this is a zstd archive: unpack it, or use gzip"},
	{"BZh91AY", "this is a bzip2 archive: unpack it, or use gzip"},
	{"<table", webPage}, {"<html", webPage}, {"<HTML", webPage}, {"<!DOCTYPE", webPage}, {"<!doctype", webPage},
	{"<?xml", "this is XML: open it in a spreadsheet, and save it as .xlsx or CSV"},
	{`[{"`, "this is JSON: save the table as CSV"},
	{"%PDF-", "this is a PDF document, not a table"},
	{"\x89PNG", "this is a PNG image, not a table"},
}

func inflate(in io.Reader) (io.ReadCloser, error) {
	packed := &countingReader{in: in}
	unpacked, err := gzip.NewReader(bufio.NewReaderSize(packed, 64<<10))
	if err != nil {
		return nil, damagedGzip(err)
	}
	return newReadAhead(&inflater{in: unpacked, packed: packed}), nil
}

func hasMagic(in *bufio.Reader, magic string) bool {
	head, _ := in.Peek(len(magic))
	return string(head) == magic
}

func damagedGzip(err error) error {
	return fmt.Errorf("the gzip data are damaged or cut short: %w", err)
}

type countingReader struct {
	in    io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.in.Read(p)
	c.count += int64(n)
	return n, err
}

// inflater holds decompression to the limits.
type inflater struct {
	in     io.Reader
	packed *countingReader
	count  int64
}

func (f *inflater) Read(p []byte) (int, error) {
	n, err := f.in.Read(p)
	f.count += int64(n)
	if err == nil {
		err = checkExpansion(f.packed.count, f.count, maxInflatedBytes)
	} else if !errors.Is(err, io.EOF) {
		err = damagedGzip(err)
	}
	return n, err
}

func checkExpansion(packed, unpacked, limit int64) error {
	if unpacked > limit {
		return fmt.Errorf("it decompresses to more than the limit of %d GiB", limit>>30)
	}
	if unpacked > trustedBytes && unpacked/maxExpansion > packed {
		return fmt.Errorf("it decompresses to more than the limit of %d times its size: if it is genuine, unpack it first", maxExpansion)
	}
	return nil
}

// decodeText returns in without a byte-order mark, in UTF-8 unless it is in an
// unnamed code page, and with every line ending in LF or CRLF.
func decodeText(in *bufio.Reader, name string) (io.Reader, error) {
	for _, format := range unsupported {
		if hasMagic(in, format.magic) || hasMagic(in, utf8BOM+format.magic) {
			return nil, errors.New(format.advice)
		}
	}
	head, _ := in.Peek(peekBytes)
	enc := detectUnicode(head)
	if enc == nil && name != "" && !hasMagic(in, utf8BOM) {
		var err error
		if enc, err = htmlindex.Get(name); err != nil {
			return nil, fmt.Errorf("unknown encoding %q: try a name such as utf-8, windows-1250 or shift_jis", name)
		}
	}
	if enc != nil {
		in = bufio.NewReader(transform.NewReader(in, enc.NewDecoder()))
	}
	for hasMagic(in, utf8BOM) {
		_, _ = in.Discard(len(utf8BOM)) // cannot fail after the peek
	}
	return &lineEnds{in: in}, nil
}

// detectUnicode recognises UTF-32 by its mark, and UTF-16 by its mark or by
// the zero half of its ASCII characters.
func detectUnicode(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// lineEnds turns each CR that no LF follows into LF, and refuses binary data.
type lineEnds struct{ in *bufio.Reader }

func (l *lineEnds) Read(p []byte) (int, error) {
	n, err := l.in.Read(p)
	if zero := bytes.IndexByte(p[:n], 0); zero >= 0 {
		n, err = zero, errors.New("there is a zero byte: the file is damaged or is not a text table")
	}
	for rest := p[:n]; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			return n, err
		}
		if i+1 < len(rest) && rest[i+1] != '\n' || i+1 == len(rest) && !hasMagic(l.in, "\n") {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
}
