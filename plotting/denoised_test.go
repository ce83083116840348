package plotting_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/plotting"
)

func TestDenoisedDrawsColourTheRightWayUp(t *testing.T) {
	red, blue := color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 255, 255}
	img := &image.Paletted{Pix: []byte{0, 0, 1, 1}, Stride: 2, Rect: image.Rect(0, 0, 2, 2), Palette: color.Palette{red, blue}}
	result, _ := fusedlasso.Denoise(img, fusedlasso.DenoiseOptions{Lambda2: 1})
	figure, err := plotting.Denoised(result)
	if err != nil {
		t.Fatal(err)
	}
	page, err := png.Decode(bytes.NewReader(figure.PNG()))
	if err != nil {
		t.Fatal(err)
	}
	at := func(x, y int) color.Color {
		return color.NRGBAModel.Convert(page.At(page.Bounds().Dx()*x/100, page.Bounds().Dy()*y/100))
	}
	if at(30, 30) != red || at(30, 70) != blue || at(80, 30) != (color.NRGBA{128, 0, 128, 255}) {
		t.Errorf("before is %v over %v, and after %v", at(30, 30), at(30, 70), at(80, 30))
	}
}

func TestDenoisedDrawsAPlaneThatExists(t *testing.T) {
	result, _ := fusedlasso.Denoise([][][]float64{{{1, 2}}, {{3, 4}}})
	if figure, err := plotting.Denoised(result, 0); err != nil || len(figure.Plots()) != 2 || figure.PNG() == nil {
		t.Errorf("got %v, %v", figure, err)
	}
	_, beyond := plotting.Denoised(result, 2)
	if _, none := plotting.Denoised(nil); beyond == nil || none == nil {
		t.Errorf("got %v and %v", beyond, none)
	}
}
