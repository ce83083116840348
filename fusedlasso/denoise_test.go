package fusedlasso_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/fusedlasso/graph"
)

func ExampleDenoise() {
	result, _ := fusedlasso.Denoise([][]float64{{1, 2, 9}, {2, 1, 11}}, fusedlasso.DenoiseOptions{Lambda2: 1})
	plane, _ := result.Plane(0)
	fmt.Println(result)
	fmt.Println(plane.After[0])
	// Output:
	// Denoised picture
	//   image    3 x 2 pixels, grey, 64-bit float
	//   lambda2  1
	// [2 2 9 2 2 9]
}

// denoised returns the result, and the channels of all its planes.
func denoised(t *testing.T, data any, opt fusedlasso.DenoiseOptions) (result *fusedlasso.Denoised, channels [][]float64) {
	t.Helper()
	result, err := fusedlasso.Denoise(data, opt)
	if err != nil {
		t.Fatal(err)
	}
	for i := range result.Len() {
		plane, err := result.Plane(i)
		if err != nil {
			t.Fatal(err)
		}
		channels = append(channels, plane.After...)
	}
	return result, channels
}

func channelsFitted(result *fusedlasso.Denoised) (names []string) {
	for _, s := range result.Strengths() {
		names = append(names, s.Channel)
	}
	return names
}

// noisyStack is a raised block in noise of deviation 1.
func noisyStack(layers, rows, cols int) (stack [][][]float64, flat []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range layers * rows * cols {
		flat = append(flat, random.NormFloat64()+float64(5*(2*(i%cols)/cols)))
	}
	return slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(flat, cols)), rows)), flat
}

func TestDenoiseLambdasAreFractionsOfWhiteAtAnyDepth(t *testing.T) {
	bounds := image.Rect(0, 0, 2, 1)
	for white, img := range map[float64]image.Image{
		0xFF:   &image.Gray{Pix: []byte{0, 255}, Stride: 2, Rect: bounds},
		0xFFFF: &image.Gray16{Pix: []byte{0, 0, 255, 255}, Stride: 4, Rect: bounds},
	} {
		for _, c := range []struct{ lambda1, lambda2, dark, light float64 }{{0, 0.2, 0.2, 0.8}, {0.4, 0.2, 0, 0.4}, {0.1, 1e308, 0.4, 0.4}, {1e308, 0, 0, 0}} {
			_, got := denoised(t, img, fusedlasso.DenoiseOptions{Lambda1: c.lambda1, Lambda2: c.lambda2, Choose: "none"})
			if want := [][]float64{{math.Round(c.dark * white), math.Round(c.light * white)}}; !reflect.DeepEqual(got, want) {
				t.Errorf("%T, %+v: got %v, want %v", img, c, got, want)
			}
		}
	}
}

func TestDenoiseAtAGivenLambda2FitsEachChannelAndSkipsInvisiblePixels(t *testing.T) {
	palette := color.Palette{color.NRGBA{10, 100, 200, 255}, color.NRGBA{30, 60, 200, 128}, color.NRGBA{255, 0, 0, 0}}
	_, got := denoised(t, &image.Paletted{Pix: []byte{0, 1, 2}, Stride: 3, Rect: image.Rect(0, 0, 3, 1), Palette: palette}, fusedlasso.DenoiseOptions{Lambda2: 1})
	if want := [][]float64{{20, 20, 255}, {80, 80, 0}, {200, 200, 0}, {255, 128, 0}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDenoiseAgreesWithSolveOnPlanesAndVolumes(t *testing.T) {
	stack, flat := noisyStack(3, 5, 6)
	_, planes := denoised(t, stack, fusedlasso.DenoiseOptions{Lambda1: 0.1, Lambda2: 0.7})
	_, volume := denoised(t, stack, fusedlasso.DenoiseOptions{Lambda1: 0.1, Lambda2: 0.7, Volume: true})
	last, _ := graph.Solve(t.Context(), flat[60:], graph.Grid(5, 6), 0.1, 0.7, graph.Options{})
	whole, _ := graph.Solve(t.Context(), flat, graph.Grid3D(3, 5, 6), 0.1, 0.7, graph.Options{})
	if !slices.Equal(planes[2], last) || !slices.Equal(slices.Concat(volume...), whole) {
		t.Errorf("got %v and %v, want %v and %v", planes[2], volume, last, whole)
	}
}

func TestDenoiseTakesMissingPixelsAsAbsent(t *testing.T) {
	stack, _ := noisyStack(3, 5, 6)
	_, want := denoised(t, stack, fusedlasso.DenoiseOptions{Volume: true})
	for _, missing := range []float64{math.NaN(), math.Inf(-1), -9999} {
		var framed [][][]float64
		for _, plane := range stack {
			framed = append(framed, append([][]float64{slices.Repeat([]float64{missing}, 6)}, plane...))
		}
		result, got := denoised(t, framed, fusedlasso.DenoiseOptions{Volume: true, NoData: new(-9999.0)})
		for i := range got {
			if !floats.Same(got[i][:6], framed[i][0]) || !floats.EqualApprox(got[i][6:], want[i], 1e-9) || !strings.Contains(result.String(), "18 pixels") {
				t.Fatalf("%v: got %v, want %v\n%v", missing, got[i], want[i], result)
			}
		}
	}
	if _, got := denoised(t, [][]float64{{math.NaN()}}, fusedlasso.DenoiseOptions{}); !math.IsNaN(got[0][0]) {
		t.Errorf("got %v", got)
	}
}

func TestDenoiseGainsFromBrightnessAndColourDifferences(t *testing.T) {
	clean := datasets.Cat().(*image.RGBA).SubImage(image.Rect(96, 64, 208, 176))
	asItIs := fusedlasso.DenoiseOptions{Choose: "none"}
	_, truth := denoised(t, clean, asItIs)
	for _, noise := range []float64{10, 25} {
		noisy := datasets.WithNoise(clean, noise, 1)
		result, together := denoised(t, noisy, fusedlasso.DenoiseOptions{})
		_, samples := denoised(t, noisy, asItIs)
		apart, grid := make([][]float64, 3), graph.Grid(112, 112)
		for c, y := range samples {
			choice, _ := graph.ChooseSURE(t.Context(), y, grid, graph.Options{})
			apart[c], _ = graph.Solve(t.Context(), y, grid, 0, choice.Lambda2, graph.Options{})
		}
		miss := func(fit [][]float64) float64 {
			return floats.Distance(slices.Concat(fit...), slices.Concat(truth...), 2)
		}
		if gain := 20 * math.Log10(miss(apart)/miss(together)); gain < 1.2 || channelsFitted(result)[0] != "brightness" {
			t.Errorf("noise of %v: a gain of %.2f dB\n%v", noise, gain, result)
		}
	}
}

func TestDenoiseTellsTextureFromNoiseEvenIfThatIsCorrelated(t *testing.T) {
	const side = 120
	_, white := noisyStack(1, 2*side, 2*side) // its left half is noise alone
	textured, blurred := make([]float64, side*side), make([]float64, side*side)
	for i := range textured {
		row, col := i/side, i%side
		at := row*2*side + col*(side-1)/side
		textured[i] = white[row*2*side+col] + float64(3*min(row/30, 1))*math.Sin(0.7*float64(col))
		// Neighbours share two of their four terms, so they differ as independent noise of deviation 1 does.
		blurred[i] = (white[at] + white[at+1] + white[at+2*side] + white[at+2*side+1]) / math.Sqrt2
	}
	for name, y := range map[string][]float64{"textured": textured, "blurred": blurred} {
		result, _ := denoised(t, slices.Collect(slices.Chunk(y, side)), fusedlasso.DenoiseOptions{})
		if noise := result.Strengths()[0].Noise; math.Abs(noise-1) > 0.12 {
			t.Errorf("%s: noise of %v, want 1", name, noise)
		}
	}
}

func TestDenoiseKeepsSeparateStainsApartAndGreyGrey(t *testing.T) {
	_, flat := noisyStack(1, 32, 32)
	stained, grey := image.NewRGBA(image.Rect(0, 0, 32, 32)), image.NewRGBA(image.Rect(0, 0, 32, 32))
	for i, v := range flat {
		level := uint8(60 + 10*v)
		stained.Set(i%32, i/32, color.RGBA{level, 0, 0, 255})
		grey.Set(i%32, i/32, color.Gray{level})
	}
	result, red := denoised(t, stained, fusedlasso.DenoiseOptions{})
	if slices.Max(red[1])+slices.Max(red[2]) > 0 || !slices.Equal(channelsFitted(result), []string{"red", "green", "blue"}) {
		t.Errorf("red leaked\n%v", result)
	}
	result, got := denoised(t, grey, fusedlasso.DenoiseOptions{})
	if !slices.Equal(got[0], got[2]) || floats.Distance(got[0], red[0], math.Inf(1)) > 1 || math.Abs(255*result.Strengths()[0].Noise-10) > 1 {
		t.Errorf("grey stored in colour is not fitted as grey\n%v", result)
	}
}

func TestDenoiseReportsProgressAndCanBeCancelled(t *testing.T) {
	var seen []float64
	stack, _ := noisyStack(2, 8, 8)
	denoised(t, stack, fusedlasso.DenoiseOptions{Progress: func(f float64) { seen = append(seen, f) }})
	if len(seen) == 0 || !slices.IsSorted(seen) || math.Abs(seen[len(seen)-1]-1) > 1e-9 {
		t.Errorf("progress %v", seen)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := fusedlasso.Denoise(stack, fusedlasso.DenoiseOptions{Context: ctx}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDenoiseNamesBadInput(t *testing.T) {
	grey := image.NewGray(image.Rect(0, 0, 2, 2))
	for _, c := range []struct {
		data any
		opt  fusedlasso.DenoiseOptions
		want string
	}{
		{data: nil, want: "cannot denoise"},
		{data: (*image.Gray)(nil), want: "no pixels"},
		{data: [][]float64{}, want: "no pixels"},
		{data: [][]float64{{1, 2}, {3}}, want: "row 1 of plane 0 has 1 values"},
		{data: [][][]float64{{{1}}, {}}, want: "plane 1 has 0 rows"},
		{grey, fusedlasso.DenoiseOptions{Lambda2: -1}, "DenoiseOptions.Lambda2 is -1"},
		{grey, fusedlasso.DenoiseOptions{Choose: "bic"}, `"sure" or "none"`},
		{grey, fusedlasso.DenoiseOptions{NoData: new(-1.0)}, "no 8-bit sample"},
	} {
		result, err := fusedlasso.Denoise(c.data, c.opt)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
		if _, err := result.Plane(0); err == nil || result.Encode(nil, "png") == nil || !strings.Contains(result.HTML(), "No picture") {
			t.Error("a failed result does not say so")
		}
	}
}

func TestDenoisedIsShownOnOneScale(t *testing.T) {
	result, _ := denoised(t, [][]float64{{-100, 100}}, fusedlasso.DenoiseOptions{Lambda2: 50})
	before, after, err := result.Images(0)
	if err != nil || before.At(1, 0) != (color.Gray16{0xFFFF}) || after.At(1, 0) != (color.Gray16{0xBFFF}) || strings.Count(result.HTML(), "<img") != 2 {
		t.Errorf("got %v and %v, %v", before, after, err)
	}
}

func TestPaddingDoesNotHideTheNoise(t *testing.T) {
	for _, fill := range []float64{0, -9999, -math.MaxFloat32} {
		stack, _ := noisyStack(1, 48, 64)
		for _, row := range stack[0][:30] {
			for col := range row {
				row[col] = fill
			}
		}
		result, _ := denoised(t, stack, fusedlasso.DenoiseOptions{})
		if noise := result.Strengths()[0].Noise; math.Abs(noise-1) > 0.15 {
			t.Errorf("beside %v the noise of 1 is measured as %v", fill, noise)
		}
	}
}
