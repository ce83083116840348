// Package pathfile is the container in which every solver stores its paths: a
// header with a magic number, a version and a kind, then the solver's fields,
// then a checksum. docs/path-format.md gives the layout.
package pathfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
)

// Version is the format that Write writes, unless the fields require a later one.
const Version = 1

// The magic number's first byte is not text and its last two are a CRLF, so a
// transfer in text mode shows at once.
const magic = "\x89FPATH\r\n"

// Where the header's fields start. They stay there in every version.
const (
	versionAt    = len(magic)
	kindAt       = versionAt + 2
	lengthAt     = kindAt + 2
	headerSumAt  = lengthAt + 8
	headerSize   = headerSumAt + checksumSize
	checksumSize = 4
)

// The ways in which a file can be unreadable.
var (
	ErrNotPath   = errors.New("not a stored path: the magic number is missing")
	ErrTruncated = errors.New("the stored path is truncated")
	ErrAltered   = errors.New("the stored path is altered or damaged")
	ErrNewer     = errors.New("the stored path needs a newer fusepath")
	ErrWrongKind = errors.New("the stored path is of another kind")
	ErrTrailing  = errors.New("the stored path is followed by other bytes")
)

var order = binary.LittleEndian

// Kind says which solver a stored path belongs to.
type Kind uint16

// The kinds of path.
const (
	OneDim Kind = 1 + iota
	Graph
	General
)

// newest returns the latest version of the format that Read reads.
func (k Kind) newest() uint16 {
	if k == General {
		return 2
	}
	return Version
}

// String returns the name of the solver's package.
func (k Kind) String() string {
	if k < OneDim || k > General {
		return fmt.Sprintf("kind %d", uint16(k))
	}
	return [...]string{OneDim: "onedim", Graph: "graph", General: "general"}[k]
}

// Write stores the fields that encode gives, and returns the bytes written.
// It calls encode twice, first to measure, so that no copy of the path is held.
func Write(w io.Writer, kind Kind, encode func(*Encoder)) (int64, error) {
	if w == nil {
		return 0, errors.New("the writer is nil")
	}
	measure := Encoder{version: Version}
	encode(&measure)

	file := &countingWriter{w: w}
	if _, err := file.Write(header(kind, measure.version, measure.size)); err != nil {
		return file.n, err
	}
	sum := crc32.NewIEEE()
	buffered := bufio.NewWriterSize(io.MultiWriter(file, sum), 1<<16)
	encode(&Encoder{w: buffered})
	if err := buffered.Flush(); err != nil {
		return file.n, err
	}
	_, err := file.Write(order.AppendUint32(nil, sum.Sum32()))
	return file.n, err
}

// Read reads r to its end, checks that it is one intact path of the given kind,
// and only then hands its fields to decode, which must read them all and return
// an error if they make no sense. That error is reported as ErrAltered.
func Read(r io.Reader, kind Kind, decode func(*Decoder) error) error {
	if r == nil {
		return errors.New("the reader is nil")
	}
	head := make([]byte, headerSize)
	n, err := io.ReadFull(r, head)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	found, length, err := parseHeader(head[:n])
	if err != nil {
		return err
	}
	if found != kind {
		return fmt.Errorf("%w: it belongs to the %v solver, not to %v", ErrWrongKind, found, kind)
	}
	fields, err := readFields(r, length)
	if err != nil {
		return err
	}
	d := &Decoder{rest: fields, version: order.Uint16(head[versionAt:])}
	if err := d.finish(decode(d)); err != nil {
		return fmt.Errorf("%w: %w", ErrAltered, err)
	}
	return nil
}

// PeekKind returns the kind of the path that r holds, and consumes nothing.
// The error is ErrNotPath if r holds something else.
func PeekKind(r *bufio.Reader) (Kind, error) {
	head, err := r.Peek(headerSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	kind, _, err := parseHeader(head)
	return kind, err
}

// Reseal returns a file of the given kind around the fields of file, however
// damaged, with a correct length and checksums. Fuzz tests get past the
// checksums with it.
func Reseal(kind Kind, file []byte) []byte {
	var fields []byte
	if len(file) > headerSize+checksumSize {
		fields = file[headerSize : len(file)-checksumSize]
	}
	version := uint16(Version)
	if len(file) > kindAt {
		version = min(max(version, order.Uint16(file[versionAt:])), kind.newest())
	}
	return order.AppendUint32(append(header(kind, version, int64(len(fields))), fields...), crc32.ChecksumIEEE(fields))
}

func header(kind Kind, version uint16, length int64) []byte {
	head := order.AppendUint16([]byte(magic), version)
	head = order.AppendUint16(head, uint16(kind))
	head = order.AppendUint64(head, uint64(length))
	return order.AppendUint32(head, crc32.ChecksumIEEE(head))
}

func parseHeader(head []byte) (kind Kind, length int64, err error) {
	if len(head) == 0 {
		return 0, 0, fmt.Errorf("%w (the input is empty)", ErrNotPath)
	}
	if n := min(len(head), len(magic)); string(head[:n]) != magic[:n] {
		return 0, 0, ErrNotPath
	}
	if len(head) < headerSize {
		return 0, 0, fmt.Errorf("%w: it ends inside its header", ErrTruncated)
	}
	if order.Uint32(head[headerSumAt:]) != crc32.ChecksumIEEE(head[:headerSumAt]) {
		return 0, 0, fmt.Errorf("%w: its header does not match its checksum", ErrAltered)
	}
	version, kind := order.Uint16(head[versionAt:]), Kind(order.Uint16(head[kindAt:]))
	length = int64(order.Uint64(head[lengthAt:]))
	switch {
	case version > kind.newest():
		return 0, 0, fmt.Errorf("%w: it has format version %d, and this one reads up to %d", ErrNewer, version, kind.newest())
	case kind > General:
		return 0, 0, fmt.Errorf("%w: %v is unknown", ErrNewer, kind)
	case version == 0 || kind == 0 || length < 0 || length > math.MaxInt64/2:
		return 0, 0, fmt.Errorf("%w: its header is impossible", ErrAltered)
	}
	return kind, length, nil
}

// readFields grows its buffer as bytes arrive, so a false length costs nothing.
func readFields(r io.Reader, length int64) ([]byte, error) {
	want := length + checksumSize
	body, err := io.ReadAll(io.LimitReader(r, want+1))
	switch got := int64(len(body)); {
	case err != nil && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case got < want || err != nil:
		return nil, fmt.Errorf("%w: it has %d of its %d bytes", ErrTruncated, got+int64(headerSize), want+int64(headerSize))
	case got > want:
		return nil, ErrTrailing
	}
	fields := body[:length]
	if order.Uint32(body[length:]) != crc32.ChecksumIEEE(fields) {
		return nil, fmt.Errorf("%w: its content does not match its checksum", ErrAltered)
	}
	return fields, nil
}

type countingWriter struct {
	w io.Writer
	n int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.n += int64(n)
	return n, err
}
