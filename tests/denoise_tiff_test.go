package tests

import (
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/internal/picture"
)

func readPicture(t *testing.T, path string) *picture.File {
	t.Helper()
	f, err := picture.Read(path, picture.UsualLimit)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// boxError is the distance of a made-up plane from its truth: a box on a flat ground.
func boxError(channel []float64, levels [2]float64) (distance float64) {
	for pixel, v := range channel {
		truth := levels[0]
		if row, col := pixel/32, pixel%32; row >= 6 && row <= 17 && col >= 8 && col <= 23 {
			truth = levels[1]
		}
		distance = math.Hypot(distance, v-truth)
	}
	return distance
}

func TestDenoiseKeepsAMicroscopesTIFF(t *testing.T) {
	// The levels are the ground and the box of each channel of each plane.
	for name, levels := range map[string][][2]float64{
		"clean":         {{16000, 48000}},
		"bigtiff":       {{16000, 48000}},
		"float32":       {{-50, 450}},
		"signed16":      {{-500, 500}},
		"white-is-zero": {{40, 200}},
		"planar-rgb":    {{60, 190}, {190, 60}, {80, 140}},
		"imagej-stack":  {{10000, 20000}, {10000, 26000}, {10000, 32000}, {10000, 38000}, {10000, 44000}},
	} {
		input, output := filepath.Join("testdata", "images", name+".tif"), filepath.Join(t.TempDir(), "out.tif")
		if got := fusepath(t, "denoise", input, "-o", output, "-q"); got.succeeded(t) != "" || got.stderr != "" {
			t.Errorf("%s: got %+v", name, got)
		}
		before, after := readPicture(t, input), readPicture(t, output)
		for i, p := range after.Planes {
			for c := range p.Channels {
				if left := boxError(p.Channels[c], levels[i+c]) / boxError(before.Planes[i].Channels[c], levels[i+c]); !(left < 0.6) {
					t.Errorf("%s, plane %d, channel %d: %.2f of the error is left", name, i, c, left)
				}
				p.Channels[c] = before.Planes[i].Channels[c]
			}
		}
		if !reflect.DeepEqual(after, before) {
			t.Errorf("%s: more than its samples changed", name)
		}
	}
}

func TestDenoisePullsWhiteIsZeroTowardsBlack(t *testing.T) {
	output := filepath.Join(t.TempDir(), "out.tif")
	fusepath(t, "denoise", "testdata/images/white-is-zero.tif", "--lambda1", "1", "-o", output).succeeded(t)
	if got := readPicture(t, output).Planes[0].Channels[0][0]; got != 255 {
		t.Errorf("black is stored as %v", got)
	}
}

func TestDenoiseLosesNoPlaneOfAStack(t *testing.T) {
	const stack = "testdata/images/imagej-stack.tif"
	dir := t.TempDir()
	if got := fusepath(t, "denoise", stack, "-o", filepath.Join(dir, "out.png")); got.status == 0 || !strings.Contains(got.stderr, "5 planes: write TIFF") {
		t.Errorf("got %+v", got)
	}
	got := fusepath(t, "denoise", stack, "--volume", "--plot", filepath.Join(dir, "check.png"))
	if len(readPicture(t, writeFile(t, dir, "piped", got.succeeded(t))).Planes) != 5 || !strings.Contains(got.stderr, "1 volume of 5 slices") {
		t.Errorf("got %q", got.stderr)
	}
	readPicture(t, filepath.Join(dir, "check.png"))
}
