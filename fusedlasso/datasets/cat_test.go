package datasets_test

import (
	"image"
	"math"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso/datasets"
)

func TestTheCatTakesNoiseOfTheGivenSize(t *testing.T) {
	clean := datasets.Cat().(*image.RGBA)
	noisy, squares := datasets.WithNoise(clean, 5, 1).(*image.RGBA), 0.0
	for i := range clean.Pix {
		squares += math.Pow(float64(noisy.Pix[i])-float64(clean.Pix[i]), 2)
	}
	if sd := math.Sqrt(squares / (3 * 256 * 224)); math.Abs(sd-5) > 0.1 || !noisy.Opaque() {
		t.Errorf("noise of %v levels", sd)
	}
}
