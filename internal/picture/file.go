package picture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// UsualLimit is the default for the pixels of a file: about what 16 GB of memory can fit as one picture.
const UsualLimit = 50_000_000

// ErrTooLarge marks an image that was refused for its number of pixels.
var ErrTooLarge = errors.New("too large")

// A Format is a kind of file.
type Format struct {
	name       string
	extensions []string
	magics     []string
	bits       []int // of the unsigned samples that it holds; nil if it holds any file
	hasAlpha   bool
	read       func(source) (*File, error)
	write      func(io.Writer, *File) error
}

// The formats.
var (
	PNG  = &Format{"PNG", []string{".png"}, []string{"\x89PNG"}, []int{1, 2, 4, 8, 16}, true, readPNG, writePNG}
	JPEG = &Format{"JPEG", []string{".jpg", ".jpeg"}, []string{"\xFF\xD8"}, []int{1, 2, 4, 8}, false, readJPEG, writeJPEG}
	TIFF = &Format{
		"TIFF", []string{".tif", ".tiff", ".btf", ".tf8"}, []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"},
		nil, true, readTIFF, writeTIFF,
	}

	formats = []*Format{PNG, JPEG, TIFF}
)

// A source is a file to read.
type source struct {
	*io.SectionReader
	name      string // without its folder
	maxPixels int
}

func (s source) fromStart() io.Reader { return io.NewSectionReader(s, 0, s.Size()) }

// Read decodes the file at path, whatever its extension. A file of more than
// maxPixels, in all its planes, is refused from its header.
func Read(path string, maxPixels int) (*File, error) {
	// Opening a named pipe would wait for a writer.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not an ordinary file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	f, err := decode(source{io.NewSectionReader(file, 0, info.Size()), filepath.Base(path), maxPixels})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func decode(s source) (*File, error) {
	magic, err := io.ReadAll(io.LimitReader(s.fromStart(), 4))
	if err != nil {
		return nil, err
	}
	for _, f := range formats {
		if slices.ContainsFunc(f.magics, func(m string) bool { return bytes.HasPrefix(magic, []byte(m)) }) {
			return f.read(s)
		}
	}
	return nil, errors.New("not a PNG, JPEG or TIFF image")
}

// checkSize takes floats, as the product of a header's numbers may overflow an int.
func (s source) checkSize(cols, rows, planes float64) error {
	switch limit := float64(s.maxPixels); {
	case cols < 1 || rows < 1:
		return errors.New("the image has no pixels")
	case cols*rows > limit:
		return fmt.Errorf("%w: %.0f x %.0f pixels, and the limit is %d", ErrTooLarge, cols, rows, s.maxPixels)
	case cols*rows*planes > limit:
		return fmt.Errorf("%w: %.0f planes of %.0f x %.0f pixels, and the limit is %d in all", ErrTooLarge, planes, cols, rows, s.maxPixels)
	}
	return nil
}

func (format *Format) String() string { return format.name }

// FormatOf returns the format that the extension of path names.
func FormatOf(path string) (*Format, error) {
	for _, f := range formats {
		if slices.Contains(f.extensions, strings.ToLower(filepath.Ext(path))) {
			return f, nil
		}
	}
	return nil, fmt.Errorf("cannot write an image as %q: the name must end in .png, .jpg, .jpeg, .tif or .tiff", path)
}

// Check refuses a file of which the format would drop planes, channels, bits or transparency.
func (format *Format) Check(f *File) error {
	lost := format.wouldLose(f)
	switch {
	case lost == "":
		return nil
	case PNG.wouldLose(f) == "":
		return fmt.Errorf("%s cannot hold this image's %s: write PNG or TIFF", format.name, lost)
	}
	return fmt.Errorf("%s cannot hold this image's %s: write TIFF", format.name, lost)
}

func (format *Format) wouldLose(f *File) string {
	switch p := f.Planes[0]; {
	case format.bits == nil:
		return ""
	case len(f.Planes) > 1:
		return fmt.Sprintf("%d planes", len(f.Planes))
	case p.Type.Kind != Unsigned:
		return fmt.Sprintf("%v samples", p.Type)
	case !slices.Contains(format.bits, p.Type.Bits):
		return fmt.Sprintf("%d bits", p.Type.Bits)
	case p.Model == CMYK || len(p.Channels) > p.Model.Channels()+min(p.Alpha, 1):
		return fmt.Sprintf("%d channels", len(p.Channels))
	case p.mask != nil:
		return "mask"
	case !format.hasAlpha && p.Alpha > 0 && slices.Min(p.Channels[p.Alpha]) < p.Type.Full():
		return "transparency"
	}
	return ""
}

// Write encodes f, if it passes Check.
func (format *Format) Write(w io.Writer, f *File) error {
	if err := format.Check(f); err != nil {
		return err
	}
	return format.write(w, f)
}
