package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/image/tiff"
)

// ErrTooLarge marks an image that was refused for its number of pixels.
var ErrTooLarge = errors.New("too large")

type format struct {
	name       string
	extensions []string
	magics     []string
	config     func(io.Reader) (image.Config, error)
	decode     func(io.Reader) (image.Image, error)
	encode     func(io.Writer, image.Image) error
}

var formats = []format{
	{"PNG", []string{".png"}, []string{"\x89PNG"}, png.DecodeConfig, png.Decode, png.Encode},
	{"JPEG", []string{".jpg", ".jpeg"}, []string{"\xFF\xD8"}, jpeg.DecodeConfig, jpeg.Decode,
		func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: 95}) }},
	{"TIFF", []string{".tif", ".tiff"}, []string{"II*\x00", "MM\x00*"}, tiff.DecodeConfig, tiff.Decode,
		func(w io.Writer, img image.Image) error {
			return tiff.Encode(w, img, &tiff.Options{Compression: tiff.Deflate})
		}},
}

// Read decodes the file at path, whatever its extension, and turns it upright.
// An image of more than maxPixels is refused from its header.
func Read(path string, maxPixels int) (*Picture, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not an ordinary file", path)
	}
	p, err := decode(file, info.Size(), maxPixels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func decode(file io.ReaderAt, size int64, maxPixels int) (*Picture, error) {
	fromStart := func() *io.SectionReader { return io.NewSectionReader(file, 0, size) }
	magic, err := io.ReadAll(io.LimitReader(fromStart(), 4))
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(formats, func(f format) bool {
		return slices.ContainsFunc(f.magics, func(m string) bool { return bytes.HasPrefix(magic, []byte(m)) })
	})
	if i < 0 {
		return nil, errors.New("not a PNG, JPEG or classic TIFF image")
	}
	f := formats[i]
	header, err := f.config(fromStart())
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot read the %s header: %w", f.name, err)
	case header.Width <= 0 || header.Height <= 0:
		return nil, errors.New("the image has no pixels")
	case header.Width > maxPixels/header.Height:
		return nil, fmt.Errorf("%w: %d x %d pixels, and the limit is %d", ErrTooLarge, header.Width, header.Height, maxPixels)
	}
	img, err := f.decode(fromStart())
	if err != nil {
		return nil, fmt.Errorf("cannot decode the %s image: %w", f.name, err)
	}
	p, tags := New(img), readTags(f.name, fromStart())
	p.MorePages = tags.morePages
	p.turnUpright(tags.orientation)
	return p, nil
}

// FormatOf returns "PNG", "JPEG" or "TIFF" by the extension of path.
func FormatOf(path string) (string, error) {
	for _, f := range formats {
		if slices.Contains(f.extensions, strings.ToLower(filepath.Ext(path))) {
			return f.name, nil
		}
	}
	return "", fmt.Errorf("cannot write an image as %q: the name must end in .png, .jpg, .jpeg, .tif or .tiff", path)
}

// Encoder returns a function that writes the picture as it then is. It refuses
// a format that would drop bits or transparency.
func (p *Picture) Encoder(name string) (func(io.Writer) error, error) {
	i := slices.IndexFunc(formats, func(f format) bool { return f.name == name })
	switch {
	case i < 0:
		return nil, fmt.Errorf("unknown image format %q", name)
	case name == "JPEG" && p.depth == 2:
		return nil, errors.New("JPEG cannot hold this image's 16 bits: write PNG or TIFF")
	case name == "JPEG" && p.hasTransparency():
		return nil, errors.New("JPEG cannot hold this image's transparency: write PNG or TIFF")
	}
	return func(w io.Writer) error { return formats[i].encode(w, p.Image()) }, nil
}
