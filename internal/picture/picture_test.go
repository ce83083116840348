package picture

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func sourceOf(file []byte, maxPixels int) source {
	return source{io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), "test.tif", maxPixels}
}

func encoded(t testing.TB, f *File, format *Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := format.Write(&file, f); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decoded(t testing.TB, file []byte) *File {
	t.Helper()
	f, err := decode(sourceOf(file, UsualLimit))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func near(a, b [2]float64) bool { return math.Abs(a[0]/b[0]-1) < 1e-3 && math.Abs(a[1]/b[1]-1) < 1e-3 }

func randomPlane(seed uint64, t SampleType, model Model, channels, alpha int) *Plane {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Plane{Rows: 5, Cols: 7, Type: t, Model: model, Channels: make([][]float64, channels), Alpha: alpha}
	p.allocate()
	for _, channel := range p.Channels {
		for i := range channel {
			channel[i] = t.Nearest(random.NormFloat64() * min(t.Full(), 1e14))
		}
	}
	return p
}

// ordinaryPlanes are what PNG holds. Only the first two suit JPEG.
func ordinaryPlanes() (planes []*Plane) {
	for _, bits := range []int{8, 16} {
		t := SampleType{Unsigned, bits}
		planes = append(planes, randomPlane(1, t, Grey, 1, 0), randomPlane(2, t, RGB, 3, 0), randomPlane(3, t, RGB, 4, 3), randomPlane(4, t, Grey, 2, 1))
	}
	return planes
}

func TestEveryTypeOfSampleSurvivesATIFF(t *testing.T) {
	types := []SampleType{{Float, 16}, {Float, 32}, {Float, 64}, {Signed, 64}, {Unsigned, 64}}
	for bits := 1; bits <= 32; bits++ {
		types = append(types, SampleType{Unsigned, bits}, SampleType{Signed, bits})
	}
	for i, sampleType := range types {
		for variant := range 4 {
			want := randomPlane(uint64(i), sampleType, WhiteIsZero, 1+i%3, 0)
			want.planar = variant%2 == 0
			style := tiffStyle{bigEndian: variant < 2, bigTIFF: (i+variant)%2 == 0, uncompressed: i%5 > 0}
			got := decoded(t, encoded(t, &File{Planes: []*Plane{want, want}, style: style}, TIFF))
			if got.style != style || len(got.Planes) != 2 || !reflect.DeepEqual(got.Planes[1], want) {
				t.Fatalf("%v as %+v: got %v", want, style, got.Planes)
			}
		}
	}
}

func TestHalfFloats(t *testing.T) {
	for h, want := range map[uint16]float64{0x3C00: 1, 0xC000: -2, 0x7BFF: 65504, 0x0001: 0x1p-24, 0x0400: 0x1p-14, 0xFC00: math.Inf(-1)} {
		if got := fromHalf(h); got != want {
			t.Errorf("%#x is %v, want %v", h, got, want)
		}
	}
	for h := range 1 << 16 {
		if v := fromHalf(uint16(h)); !math.IsNaN(v) && toHalf(v*(1+0x1p-13)) != uint16(h) {
			t.Fatalf("%#x, which is %v, comes back as %#x", h, v, toHalf(v))
		}
	}
}

func TestAFitNeverLandsOnNoData(t *testing.T) {
	for sampleType, want := range map[SampleType]float64{{Signed, 16}: 4, {Float, 32}: float64(math.Nextafter32(5, 0))} {
		if got := (&Plane{Type: sampleType, NoData: new(5.0)}).Storable(5, -20); got != want {
			t.Errorf("%v: got %v, want %v", sampleType, got, want)
		}
	}
}

func TestPNGKeepsEveryBitAndAddsNoAlpha(t *testing.T) {
	opaque := randomPlane(1, SampleType{Unsigned, 8}, RGB, 4, 3)
	opaque.Channels[3] = slices.Repeat([]float64{255}, opaque.Pixels())
	for _, want := range append(ordinaryPlanes(), opaque) {
		if got := decoded(t, encoded(t, Stack(want), PNG)).Planes[0]; !reflect.DeepEqual(got, want) {
			t.Errorf("%v became %v", want, got)
		}
	}
}

func TestThePixelSizeAndTheLimitHoldInEveryFormat(t *testing.T) {
	p := ordinaryPlanes()[0]
	p.density = [2]float64{300 / inch, 600 / inch}
	for _, format := range formats {
		file := encoded(t, Stack(p), format)
		if got := decoded(t, file).Planes[0].density; !near(got, p.density) {
			t.Errorf("%v: got %v, want %v", format, got, p.density)
		}
		if _, err := decode(sourceOf(file, 34)); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%v: got %v", format, err)
		}
	}
}

func TestFormatsRefuseWhatTheyCannotHold(t *testing.T) {
	for i, p := range ordinaryPlanes() {
		if err := JPEG.Check(Stack(p)); (err == nil) != (i < 2) {
			t.Errorf("JPEG, %v: %v", p, err)
		}
	}
	for name, f := range fixtures {
		holds := slices.Contains([]string{"grey, 1-bit", "grey, 8-bit", "grey, 16-bit", "RGB, 8-bit"}, f.kind) && f.volumes == nil
		if err := PNG.Check(decoded(t, fixture(t, name))); (err == nil) != holds {
			t.Errorf("PNG, %s: %v", name, err)
		}
	}
}

func TestWhiteIsZeroLooksTheSameAsPNG(t *testing.T) {
	p := greys(1)[0]
	p.Model = WhiteIsZero
	if got := decoded(t, encoded(t, Stack(p), PNG)).Planes[0].Channels[0]; !slices.Equal(got, []float64{255, 254, 254, 255}) {
		t.Errorf("got %v", got)
	}
}

func TestAGreyPaletteIsOneChannel(t *testing.T) {
	p := FromImage(&image.Paletted{Pix: []byte{1, 0}, Stride: 2, Rect: image.Rect(3, 3, 5, 4), Palette: color.Palette{color.White, color.Black}})
	if !reflect.DeepEqual(p.Channels, [][]float64{{0, 255}}) {
		t.Errorf("got %v", p.Channels)
	}
}

func TestOrientations(t *testing.T) {
	// Stored as "abc" over "def".
	for i, want := range []string{"abcdef", "cbafed", "fedcba", "defabc", "adbecf", "daebfc", "fcebda", "cfbead"} {
		p := &Plane{Rows: 2, Cols: 3, Type: SampleType{Unsigned, 8}, Model: Grey, Channels: [][]float64{{'a', 'b', 'c', 'd', 'e', 'f'}}, orientation: i + 1}
		if got := p.Image(0, 255).(*image.Gray); string(got.Pix) != want || got.Rect.Dy() != 2+i/4 {
			t.Errorf("orientation %d: got %s in %v, want %s", i+1, got.Pix, got.Rect, want)
		}
	}
}

func portrait(t testing.TB) []byte {
	exif := "\xFF\xE1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	return slices.Insert(encoded(t, Stack(ordinaryPlanes()[0]), JPEG), 2, []byte(exif)...)
}

func TestAPortraitPhotographIsTurnedUpright(t *testing.T) {
	if p := decoded(t, portrait(t)).Planes[0]; p.Rows != 7 || p.Cols != 5 {
		t.Errorf("got %v", p)
	}
}

// checkDecoding holds that what can be read is within the limit, has each plane
// in one volume, and can be shown, written and read again.
func checkDecoding(t *testing.T, file []byte) {
	const limit = 10_000
	f, err := decode(sourceOf(file, limit))
	if err != nil {
		return
	}
	pixels := 0
	for _, p := range f.Planes {
		pixels += p.Pixels()
		p.Image(0, p.Type.Full())
	}
	placed := slices.Sorted(slices.Values(slices.Concat(f.Volumes...)))
	if pixels > limit || len(placed) != len(f.Planes) || len(slices.Compact(placed)) != len(f.Planes) {
		t.Fatalf("%d pixels in %d planes, and volumes %v", pixels, len(f.Planes), f.Volumes)
	}
	decoded(t, encoded(t, f, TIFF))
}

func FuzzTIFF(f *testing.F) {
	for name := range fixtures {
		f.Add(fixture(f, name))
	}
	f.Fuzz(checkDecoding)
}

func FuzzPNGAndJPEG(f *testing.F) {
	for _, p := range ordinaryPlanes() {
		p.density = [2]float64{1000, 1000}
		f.Add(encoded(f, Stack(p), PNG))
	}
	f.Add(portrait(f))
	f.Fuzz(checkDecoding)
}

func FuzzDescription(f *testing.F) {
	f.Add("ImageJ=1\nimages=4\nchannels=2\nframes=2\n", 4)
	f.Add(`{"shape": [2, 2, 2, 2], "axes": "ZCYX"}`, 1)
	f.Add(string(omeDescription("a").data), 2)
	f.Fuzz(func(t *testing.T, description string, pages int) {
		checkDecoding(t, crafted(greys(1+pages&3), textField(tagDescription, description)))
	})
}
