package tests

import (
	"bytes"
	endian "encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
)

// paintScene fills img with a disc on a plain ground, plus noise.
func paintScene(img draw.Image, noise float64) draw.Image {
	random, side := rand.New(rand.NewPCG(1, 2)), img.Bounds().Dx()
	for i := range side * side {
		x, y, level := i%side, i/side, 0.3
		if math.Hypot(float64(x-side/2), float64(y-side/2)) < float64(side)/3 {
			level = 0.7
		}
		shared := random.NormFloat64() * noise
		sample := func(v float64) uint16 { return uint16(0xFFFF * min(max(v+shared, 0), 1)) }
		img.Set(x, y, color.NRGBA64{sample(level), sample(level), sample(1 - level), 0xFFFF})
	}
	return img
}

func saveImage(t *testing.T, dir, name string, img image.Image) string {
	t.Helper()
	var file bytes.Buffer
	var err error
	switch filepath.Ext(name) {
	case ".jpg":
		err = jpeg.Encode(&file, img, &jpeg.Options{Quality: 98})
	case ".tif":
		err = tiff.Encode(&file, img, nil)
	default:
		err = png.Encode(&file, img)
	}
	if err != nil {
		t.Fatal(err)
	}
	return writeFile(t, dir, name, file.String())
}

func decodeImage(t *testing.T, file string) image.Image {
	t.Helper()
	img, _, err := image.Decode(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func redError(got, want image.Image) float64 {
	sum, side := 0.0, want.Bounds().Dx()
	for i := range side * side {
		a, _, _, _ := got.At(i%side, i/side).RGBA()
		b, _, _, _ := want.At(i%side, i/side).RGBA()
		sum += math.Pow((float64(a)-float64(b))/0xFFFF, 2)
	}
	return math.Sqrt(sum) / float64(side)
}

func TestDenoiseRemovesNoiseInEveryFormat(t *testing.T) {
	const noise = 0.05
	bounds := image.Rect(0, 0, 64, 64)
	for name, blank := range map[string]func() draw.Image{
		"grey.png":     func() draw.Image { return image.NewGray(bounds) },
		"grey16.tif":   func() draw.Image { return image.NewGray16(bounds) },
		"grey.jpg":     func() draw.Image { return image.NewGray(bounds) },
		"colour.tif":   func() draw.Image { return image.NewNRGBA(bounds) },
		"colour16.png": func() draw.Image { return image.NewRGBA64(bounds) },
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			input, output := saveImage(t, dir, name, paintScene(blank(), noise)), filepath.Join(dir, "clean-"+name)
			result := fusepath(t, "denoise", input, "-o", output)
			if result.succeeded(t) != "" || !strings.Contains(result.stderr, "chosen by SURE") {
				t.Errorf("got %+v", result)
			}
			got := decodeImage(t, readFile(t, output))
			if got.ColorModel() != blank().ColorModel() {
				t.Errorf("a %T became a %T", blank(), got)
			}
			if e := redError(got, paintScene(blank(), 0)); e > noise/3 {
				t.Errorf("noise of %v left an error of %v", noise, e)
			}
		})
	}
}

func TestDenoiseWritesPNGToStandardOutput(t *testing.T) {
	input := saveImage(t, t.TempDir(), "pair.tif", &image.Gray{Pix: []byte{0, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)})
	got, err := png.Decode(strings.NewReader(fusepath(t, "denoise", input, "--lambda2", "0.2").succeeded(t)))
	if err != nil || !bytes.Equal(got.(*image.Gray).Pix, []byte{51, 204}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDenoiseRefusesBadInputAndLeavesTheOutput(t *testing.T) {
	dir := t.TempDir()
	good := saveImage(t, dir, "good.png", paintScene(image.NewGray16(image.Rect(0, 0, 8, 8)), 0.1))
	header := []byte(readFile(t, good)[:33]) // with no pixels after it
	endian.BigEndian.PutUint64(header[16:], 100_000<<32|100_000)
	endian.BigEndian.PutUint32(header[29:], crc32.ChecksumIEEE(header[12:29]))
	output := writeFile(t, dir, "out.png", "old")
	for want, args := range map[string][]string{
		"100000 x 100000 pixels, and the limit is 50000000": {writeFile(t, dir, "huge.png", string(header)), "-o", output},
		"raise it with --max-pixels":                        {good, "-o", output, "--max-pixels", "63"},
		"cut.png: cannot decode the PNG image":              {writeFile(t, dir, "cut.png", readFile(t, good)[:60]), "-o", output},
		"empty.png: not a PNG, JPEG":                        {writeFile(t, dir, "empty.png", ""), "-o", output},
		"absent.png":                                        {filepath.Join(dir, "absent.png"), "-o", output},
		"not an ordinary file":                              {dir, "-o", output},
		"--lambda2 is -1":                                   {good, "-o", output, "--lambda2", "-1"},
		"--lambda1 is NaN":                                  {good, "-o", output, "--lambda1", "NaN"},
		"must end in .png":                                  {good, "-o", filepath.Join(dir, "out.gif")},
		"16 bits":                                           {good, "-o", filepath.Join(dir, "out.jpg")},
		"would replace the input":                           {good, "-o", good},
		"there is no folder":                                {good, "-o", filepath.Join(dir, "no", "out.png")},
	} {
		if got := fusepath(t, append([]string{"denoise"}, args...)...); got.status == 0 || !strings.Contains(got.stderr, want) {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
	if readFile(t, output) != "old" {
		t.Error("the output changed")
	}
}
