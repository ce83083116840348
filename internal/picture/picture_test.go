package picture

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func encoded(t testing.TB, p *Picture, format string) []byte {
	t.Helper()
	encode, err := p.Encoder(format)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := encode(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decodeBytes(file []byte, maxPixels int) (*Picture, error) {
	return decode(bytes.NewReader(file), int64(len(file)), maxPixels)
}

func denoised(t *testing.T, img image.Image, lambda1, lambda2 float64) *Picture {
	t.Helper()
	p := New(img)
	if _, err := p.Denoise(t.Context(), Options{Lambda1: lambda1, Lambda2: &lambda2}); err != nil {
		t.Fatal(err)
	}
	return p
}

func randomPictures() []*Picture {
	random, bounds := rand.NewChaCha8([32]byte{}), image.Rect(0, 0, 7, 5)
	var pictures []*Picture
	for _, img := range []image.Image{image.NewGray(bounds), image.NewGray16(bounds), image.NewNRGBA(bounds), image.NewNRGBA64(bounds)} {
		p := New(img)
		_, _ = random.Read(p.pix)
		pictures = append(pictures, p)
	}
	return pictures
}

func TestNoPenaltyKeepsEveryBit(t *testing.T) {
	for _, format := range []string{"PNG", "TIFF"} {
		for _, want := range randomPictures() {
			read, err := decodeBytes(encoded(t, want, format), 35)
			if err != nil {
				t.Fatal(err)
			}
			if got := denoised(t, read.Image(), 0, 0); !reflect.DeepEqual(got.Image(), want.Image()) || read.MorePages {
				t.Errorf("%s changed a %T", format, want.Image())
			}
		}
	}
}

func TestLambdasAreFractionsOfWhiteAtAnyDepth(t *testing.T) {
	bounds := image.Rect(0, 0, 2, 1)
	for _, img := range []image.Image{
		&image.Gray{Pix: []byte{0, 255}, Stride: 2, Rect: bounds},
		&image.Gray16{Pix: []byte{0, 0, 255, 255}, Stride: 4, Rect: bounds},
		&image.Paletted{Pix: []byte{1, 0}, Stride: 2, Rect: bounds, Palette: color.Palette{color.White, color.Black}},
	} {
		for _, c := range []struct{ lambda1, lambda2, dark, light float64 }{{0, 0.2, 0.2, 0.8}, {0.4, 0.2, 0, 0.4}, {0.1, 1e308, 0.4, 0.4}, {1e308, 0, 0, 0}} {
			p := denoised(t, img, c.lambda1, c.lambda2)
			want := []float64{math.Round(c.dark * float64(p.white())), math.Round(c.light * float64(p.white()))}
			if got := p.levels(0); !slices.Equal(got, want) || p.channels != 1 {
				t.Errorf("%T, %+v: got %v in %d channels, want %v", img, c, got, p.channels, want)
			}
		}
	}
}

func TestColourIsFittedByChannelAndInvisiblePixelsDoNotBleed(t *testing.T) {
	palette := color.Palette{color.NRGBA{10, 100, 200, 255}, color.NRGBA{30, 60, 200, 128}, color.NRGBA{255, 0, 0, 0}}
	p := denoised(t, &image.Paletted{Pix: []byte{0, 1, 2}, Stride: 3, Rect: image.Rect(0, 0, 3, 1), Palette: palette}, 0, 1)
	if want := []byte{20, 80, 200, 255, 20, 80, 200, 128, 255, 0, 0, 0}; !bytes.Equal(p.pix, want) {
		t.Errorf("got %v, want %v", p.pix, want)
	}
}

func TestGreyStoredInColourStaysGrey(t *testing.T) {
	p := denoised(t, &image.NRGBA{Pix: []byte{0, 0, 0, 255, 100, 100, 100, 9}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}, 0, 1)
	if want := []byte{50, 50, 50, 255, 50, 50, 50, 9}; !bytes.Equal(p.pix, want) {
		t.Errorf("got %v, want %v", p.pix, want)
	}
}

func TestProgressRisesAndCancellingStops(t *testing.T) {
	var seen []float64
	p := randomPictures()[2]
	choices, err := p.Denoise(t.Context(), Options{Progress: func(f float64) { seen = append(seen, f) }})
	if err != nil || len(choices) != 3 || len(seen) == 0 || !slices.IsSorted(seen) || seen[len(seen)-1] > 1 {
		t.Errorf("choices %v, progress %v, error %v", choices, seen, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Denoise(ctx, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestALargePicturesNoiseIsMeasuredAllOverIt(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 2)), New(image.NewGray(image.Rect(0, 0, 800, 600)))
	for i := range p.pix {
		p.pix[i] = byte(60 + i%800/200*30 + i/800/300*30 + int(math.Round(10*random.NormFloat64())))
	}
	lambda2, sigma, err := p.choose(t.Context(), 0, graph.Options{})
	if err != nil || math.Abs(255*sigma-10) > 0.5 || lambda2 < sigma {
		t.Errorf("got lambda2 = %v for noise of %v levels, %v", lambda2, 255*sigma, err)
	}
	if patches := p.patches().pix; slices.Min(patches) > 40 || slices.Max(patches) < 200 {
		t.Error("the patches miss the darkest or the lightest corner")
	}
}

func TestJPEGRefusesWhatItCannotHold(t *testing.T) {
	for i, p := range randomPictures() {
		if _, err := p.Encoder("JPEG"); (err == nil) != (i == 0) {
			t.Errorf("%T: %v", p.Image(), err)
		}
	}
}

func TestOrientations(t *testing.T) {
	// Stored as "abc" over "def".
	for i, want := range []string{"abcdef", "cbafed", "fedcba", "defabc", "adbecf", "daebfc", "fcebda", "cfbead"} {
		p := &Picture{Rows: 2, Cols: 3, pix: []byte("abcdef"), channels: 1, depth: 1}
		if p.turnUpright(i + 1); string(p.pix) != want || p.Rows != 2+i/4 {
			t.Errorf("orientation %d: got %s in %d rows, want %s", i+1, p.pix, p.Rows, want)
		}
	}
}

func TestAPortraitPhotographIsTurnedUpright(t *testing.T) {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, image.NewGray(image.Rect(0, 0, 16, 8)), nil); err != nil {
		t.Fatal(err)
	}
	exif := "\xFF\xE1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	p, err := decodeBytes(slices.Insert(file.Bytes(), 2, []byte(exif)...), 1000)
	if err != nil || p.Rows != 16 || p.Cols != 8 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestFurtherTIFFPagesAreNoticed(t *testing.T) {
	file := encoded(t, randomPictures()[0], "TIFF")
	directory := binary.LittleEndian.Uint32(file[4:])
	next := directory + 2 + 12*uint32(binary.LittleEndian.Uint16(file[directory:]))
	binary.LittleEndian.PutUint32(file[next:], directory)
	if p, err := decodeBytes(file, 1000); err != nil || !p.MorePages {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestThePixelLimitHoldsForEveryFormat(t *testing.T) {
	for _, f := range formats {
		if _, err := decodeBytes(encoded(t, randomPictures()[0], f.name), 34); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", f.name, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, p := range randomPictures() {
		f.Add(encoded(f, p, "PNG"))
		f.Add(encoded(f, p, "TIFF"))
	}
	f.Add(encoded(f, randomPictures()[0], "JPEG"))
	f.Fuzz(func(t *testing.T, file []byte) {
		const limit = 10_000
		if p, err := decodeBytes(file, limit); err == nil && (p.pixels() < 1 || p.pixels() > limit || len(p.pix) != p.Rows*p.stride()) {
			t.Errorf("%d x %d pixels in %d bytes", p.Cols, p.Rows, len(p.pix))
		}
	})
}
