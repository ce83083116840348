package picture

import (
	"bytes"
	"errors"
	"image/color"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	file, err := os.ReadFile(filepath.Join("testdata", name+".tif"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// fixtureSample is the formula of testdata/README.md.
func fixtureSample(t SampleType, plane, channel, pixel int) float64 {
	v := (7*plane + 31*channel + 5*(pixel/19) + 3*(pixel%19)) % 101
	switch {
	case t.Bits == 1:
		return float64(v & 1)
	case t.Kind == Signed:
		return float64(v - 50)
	case t.Kind == Float:
		return float64(v-50) / 4
	}
	return float64(v)
}

var fixtures = map[string]struct {
	kind    string
	volumes [][]int
}{
	"lzw-predictor-bigendian": {kind: "grey, 16-bit"},
	"zstd-tiled-bigtiff":      {kind: "grey, 32-bit signed"},
	"deflate-float-predictor": {kind: "RGB, 32-bit float"},
	"packbits-planar":         {kind: "RGB, 8-bit"},
	"lzw-reversed-bits":       {kind: "grey, 8-bit signed"},
	"group3":                  {kind: "grey, 1-bit"},
	"group4":                  {kind: "grey, 1-bit"},
	"jpeg-rgb":                {kind: "RGB, 8-bit"},
	"half":                    {kind: "grey, 16-bit float"},
	"double-channels":         {kind: "5 channels, 64-bit float"},
	"int64":                   {kind: "grey, 64-bit signed"},
	"cmyk":                    {kind: "CMYK, 8-bit"},
	"lookup-table":            {kind: "grey, 8-bit"},
	"hyperstack":              {"grey, 8-bit", [][]int{{0, 2, 4}, {1, 3, 5}, {6, 8, 10}, {7, 9, 11}}},
	"one-directory":           {"grey, 16-bit", [][]int{{0, 1, 2}}},
	"shaped":                  {"grey, 8-bit", [][]int{{0, 2, 4}, {1, 3, 5}}},
	"ome":                     {"grey, 8-bit", [][]int{{0, 1, 2}, {3, 4, 5}}},
}

func TestOtherWritersTIFFsAreReadAndWrittenAgain(t *testing.T) {
	for name, want := range fixtures {
		t.Run(name, func(t *testing.T) {
			f, tolerance := decoded(t, fixture(t, name)), 0.0
			if name == "jpeg-rgb" {
				tolerance = 2
			}
			if want.volumes == nil {
				want.volumes = [][]int{{0}}
			}
			if got := f.Planes[0].String(); got != "19 x 18 pixels, "+want.kind || !reflect.DeepEqual(f.Volumes, want.volumes) || f.Notes != nil {
				t.Errorf("got %s in volumes %v, with notes %q", got, f.Volumes, f.Notes)
			}
			for i, p := range f.Planes {
				for c, channel := range p.Channels {
					for pixel, got := range channel {
						if want := fixtureSample(p.Type, i, c, pixel); !(math.Abs(got-want) <= tolerance) {
							t.Fatalf("plane %d, channel %d, pixel %d is %v, want %v", i, c, pixel, got, want)
						}
					}
				}
			}
			if again := decoded(t, encoded(t, f, TIFF)); !reflect.DeepEqual(again, f) {
				t.Errorf("written and read again, the fields %v became %v", f.Planes[0].kept, again.Planes[0].kept)
			}
		})
	}
}

// crafted returns a TIFF of the planes, in whose first directory the given fields replace or join the usual ones.
func crafted(planes []*Plane, fields ...field) []byte {
	style := tiffStyle{uncompressed: true}
	var file bytes.Buffer
	_ = writeTIFF(&file, &File{Planes: planes, style: style})
	t, first, _ := openTIFF(sourceOf(file.Bytes(), 0).SectionReader)
	d, next, _ := t.readDirectory(first)
	for _, f := range fields {
		d.fields[f.tag] = f
	}
	all := slices.SortedFunc(maps.Values(d.fields), func(a, b field) int { return int(a.tag) - int(b.tag) })
	at := uint64(file.Len())
	data := append(file.Bytes(), style.directory(all, at, true)...)
	style.order().PutUint32(data[4:], uint32(at))
	style.order().PutUint32(data[int(at)+2+12*len(all):], uint32(next))
	return data
}

func long(tag uint16, values ...uint64) field { return tiffStyle{}.field(tag, typeLong, values...) }

func greys(count int) (planes []*Plane) {
	for i := range count {
		planes = append(planes, &Plane{Rows: 2, Cols: 2, Type: SampleType{Unsigned, 8}, Model: Grey, Channels: [][]float64{{0, 1, 1, float64(i)}}})
	}
	return planes
}

func TestClaimsBeyondTheLimitAreRefusedFromTheHeader(t *testing.T) {
	const huge = math.MaxUint32
	for name, fields := range map[string][]field{
		"sides":    {long(tagWidth, huge), long(tagLength, huge)},
		"channels": {long(tagSamplesPerPixel, 60_000)},
		"tiles":    {long(tagTileWidth, huge), long(tagTileLength, huge)},
		"one row":  {long(tagTileWidth, 30_000), long(tagTileLength, 16)},
		"JPEG":     {long(tagTileWidth, 200), long(tagTileLength, 200), long(tagCompression, jpegCompression)},
		"planes":   {textField(tagDescription, "ImageJ=1\nimages=100000\n")},
	} {
		if _, err := decode(sourceOf(crafted(greys(1), fields...), 1000)); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := decode(sourceOf(crafted(greys(3)), 11)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("three pages of four pixels: got %v", err)
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	looped := crafted(greys(1))
	first := tiffStyle{}.order().Uint32(looped[4:])
	tiffStyle{}.order().PutUint32(looped[first+2+12*uint32(looped[first]):], first)
	wrongSum := encoded(t, Stack(greys(1)...), TIFF)
	d, _, _ := (&tiffFile{file: sourceOf(wrongSum, 0).SectionReader, allowance: 1000}).readDirectory(tiffStyle{}.integer(wrongSum[4:8]))
	wrongSum[d.at(tagStripOffsets, 0)+d.at(tagStripByteCounts, 0)-1]++
	vast := &Plane{Rows: 1, Cols: 1, Type: SampleType{Unsigned, 64}, Model: Grey, Channels: [][]float64{{1 << 53}}}
	for want, file := range map[string][]byte{
		"complex numbers":    crafted(greys(1), long(tagSampleFormat, 6)),
		"(JPEG 2000)":        crafted(greys(1), long(tagCompression, 34712)),
		"interpretation 8":   crafted(greys(1), long(tagPhotometric, 8)),
		"lists fewer":        crafted(greys(1), long(tagRowsPerStrip, 1)),
		"tile 1 is cut":      crafted(greys(1), long(tagStripByteCounts, 3)),
		"file is cut short":  crafted(greys(1), long(tagStripOffsets, 1<<20)),
		"differ in their":    crafted(greys(1), long(tagSamplesPerPixel, 2), long(tagBitsPerSample, 8, 16)),
		"is not a number":    crafted(greys(1), textField(tagNoData, "none")),
		"leads back":         looped,
		"invalid checksum":   wrongSum,
		"2^53":               crafted([]*Plane{vast}),
		"page 2 of the TIFF": fixture(t, "hyperstack")[:4000],
	} {
		if _, err := decode(sourceOf(file, 10_000)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAShapeThatIsNoLongerTrueIsDropped(t *testing.T) {
	f := decoded(t, crafted(greys(2), textField(tagDescription, "ImageJ=1.53t\nimages=6\nchannels=2\nslices=3\nunit=um\n")))
	if file := encoded(t, f, TIFF); len(f.Notes) != 1 || len(f.Volumes) != 1 || !bytes.Contains(file, []byte("ImageJ=1.53t\nunit=um\n\x00")) {
		t.Errorf("notes %q, volumes %v, file %q", f.Notes, f.Volumes, file)
	}
}

func omeDescription(secondFile string) field {
	return textField(tagDescription, `<OME UUID="a"><Image><Pixels DimensionOrder="XYZCT" SizeZ="2" SizeC="1" SizeT="1" PhysicalSizeX="0.5" PhysicalSizeY="250" PhysicalSizeYUnit="nm">`+
		`<TiffData IFD="0" FirstZ="1"><UUID FileName="a.tif">a</UUID></TiffData>`+
		`<TiffData IFD="1" FirstZ="0"><UUID FileName="`+secondFile+`.tif">`+secondFile+`</UUID></TiffData></Pixels></Image></OME>`)
}

func TestOMEOutputNeverPointsAtTheInput(t *testing.T) {
	whole := decoded(t, crafted(greys(2), omeDescription("a")))
	file := encoded(t, whole, TIFF)
	if got := decoded(t, file).Volumes; !reflect.DeepEqual(got, [][]int{{1, 0}}) || bytes.Contains(file, []byte("a.tif")) || whole.Notes != nil {
		t.Errorf("volumes %v, notes %q, file %q", got, whole.Notes, file)
	}
	part := decoded(t, crafted(greys(1), omeDescription("b")))
	file = encoded(t, part, TIFF)
	if got := decoded(t, file).Planes[0].density; !near(got, [2]float64{2e6, 4e6}) || bytes.Contains(file, []byte("OME")) || len(part.Notes) != 1 {
		t.Errorf("density %v, notes %q, file %q", got, part.Notes, file)
	}
}

func TestZeissSizesAreReadAndThumbnailsLeftOut(t *testing.T) {
	info := make([]byte, lsmHeaderSize)
	info[16], info[24] = 2, 2
	tiffStyle{}.order().PutUint64(info[40:], math.Float64bits(1e-6))
	tiffStyle{}.order().PutUint64(info[48:], math.Float64bits(1e-6))
	f := decoded(t, crafted(greys(4), field{tagZeissLSM, 1, lsmHeaderSize, info}))
	if !reflect.DeepEqual(f.Volumes, [][]int{{0, 1}, {2, 3}}) || !near(f.Planes[3].density, [2]float64{1e6, 1e6}) || !strings.Contains(f.Notes[0], "34412") {
		t.Errorf("got %+v", f)
	}
	if f := decoded(t, crafted(greys(2), long(tagSubfileType, isReduced))); len(f.Planes) != 1 || f.Planes[0].Channels[0][3] != 1 || len(f.Notes) != 1 {
		t.Errorf("got %+v", f)
	}
}

func TestNoDataAndMasksMarkMissingPixels(t *testing.T) {
	masked := greys(1)
	masked[0].mask = &Plane{Rows: 2, Cols: 2, Type: SampleType{Unsigned, 1}, Model: maskModel, Channels: [][]float64{{0, 1, 1, 0}}}
	empty := crafted(greys(1), textField(tagNoData, "9"), long(tagStripOffsets, 0), long(tagStripByteCounts, 0))
	for want, file := range map[[4]bool][]byte{
		{false, true, true, false}: crafted(greys(1), textField(tagNoData, "1")),
		{}:                         crafted(greys(1), textField(tagNoData, "-9999")),
		{true, false, false, true}: crafted(masked),
		{true, true, true, true}:   empty,
	} {
		p := decoded(t, encoded(t, decoded(t, file), TIFF)).Planes[0]
		if got := [4]bool{p.Missing(0, 0), p.Missing(0, 1), p.Missing(0, 2), p.Missing(0, 3)}; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestPremultipliedColourIsDividedOnlyIfItCanBe(t *testing.T) {
	for stored, want := range map[float64]float64{20: 100, 60: 60} {
		p := &Plane{Rows: 1, Cols: 1, Type: SampleType{Unsigned, 8}, Model: Grey, Channels: [][]float64{{stored}, {51}}, Alpha: 1, alphaKind: premultipliedAlpha}
		file := encoded(t, Stack(p), TIFF)
		if f := decoded(t, file); f.Planes[0].Channels[0][0] != want || !bytes.Equal(encoded(t, f, TIFF), file) {
			t.Errorf("%v under an alpha of 51: got %v", stored, f.Planes[0].Channels)
		}
	}
}

func TestAPaletteOfUnrelatedColoursBecomesRGB(t *testing.T) {
	colours := make([]uint64, 3*256)
	colours[0], colours[256+1] = 0xFFFF, 0x8000
	f := decoded(t, crafted(greys(1), long(tagPhotometric, uint64(LookupTable)), long(tagColorMap, colours...)))
	if p := f.Planes[0]; p.Model != RGB || !slices.Equal(p.Channels[0], []float64{255, 0, 0, 255}) || p.Channels[1][1] != 128 {
		t.Errorf("got %v", p.Channels)
	}
	if got := decoded(t, fixture(t, "lookup-table")).Planes[0].Image(0, 255).At(2, 0); got != (color.NRGBA{0, 6, 0, 255}) {
		t.Errorf("a lookup table shows 6 as %v", got)
	}
}
