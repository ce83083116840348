package fusedlasso

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"slices"

	"golang.org/x/image/draw"

	"github.com/fusepath/fusepath/internal/display"
	"github.com/fusepath/fusepath/internal/picture"
)

// String returns a summary of a few lines, whatever the size of the stack.
func (d *Denoised) String() string { return d.card().String() }

// HTML returns the summary, and the middle plane before and after, as a notebook shows them.
func (d *Denoised) HTML() string {
	before, after, err := d.Images(d.Len() / 2)
	if err != nil {
		return d.card().HTML()
	}
	return d.card().HTML() + "<div>" + preview("before", before) + " " + preview("after", after) + "</div>"
}

// preview picks pixels and does not average them, which would hide the noise.
func preview(label string, img image.Image) string {
	const longestSide = 400
	size := img.Bounds().Size()
	size = size.Mul(longestSide).Div(max(size.X, size.Y))
	small := image.NewNRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	draw.NearestNeighbor.Scale(small, small.Rect, img, img.Bounds(), draw.Src, nil)
	var file bytes.Buffer
	_ = png.Encode(&file, small) // it is not empty, and a buffer cannot fail
	return fmt.Sprintf(`<img alt="%s" title="%[1]s" style="max-width:49%%" src="data:image/png;base64,%s">`,
		label, base64.StdEncoding.EncodeToString(file.Bytes()))
}

// displayRange leaves out one sample in a thousand at each end, so that a hot pixel does not darken the rest.
func displayRange(p *picture.Plane) (low, high float64) {
	var samples []float64
	for c := range p.Model.Channels() {
		for pixel := 0; pixel < p.Pixels(); pixel += 1 + p.Pixels()/100_000 {
			if !p.Missing(c, pixel) {
				samples = append(samples, p.Channels[c][pixel])
			}
		}
	}
	if len(samples) == 0 || p.Type.HasWhite() && p.Type.Bits <= 8 {
		return 0, p.Type.Full()
	}
	slices.Sort(samples)
	return samples[len(samples)/1000], samples[len(samples)-1-len(samples)/1000]
}

func (d *Denoised) card() display.Card {
	if d.Len() == 0 {
		return display.Card{Title: "No picture"}
	}
	card := display.Card{Title: "Denoised picture", Notes: d.notes}
	add := func(name, value string) { card.Facts = append(card.Facts, display.Fact{Name: name, Value: value}) }
	add("image", d.after.Planes[0].String())
	switch volumes := d.after.Volumes; {
	case d.joined:
		deepest := slices.MaxFunc(volumes, func(a, b []int) int { return len(a) - len(b) })
		add("stack", fmt.Sprintf("%s, as %s of %s", display.Count(d.Len(), "plane"), display.Count(len(volumes), "volume"), display.Count(len(deepest), d.after.Depth)))
	case d.Len() > 1:
		add("stack", display.Count(d.Len(), "plane")+", each on its own")
	}
	if d.lambda1 > 0 {
		add("lambda1", display.Number(d.lambda1))
	}
	if !d.chosen && len(d.strengths) > 0 {
		add("lambda2", display.Number(d.strengths[0].Lambda2))
		return card
	}
	const mostChannels = 8
	var channels []string
	lambda2s, noises := map[string][]float64{}, map[string][]float64{}
	for _, s := range d.strengths {
		name := s.Channel
		if lambda2s[name] == nil && len(channels) >= mostChannels {
			name = "others"
		}
		if lambda2s[name] == nil {
			channels = append(channels, name)
		}
		lambda2s[name], noises[name] = append(lambda2s[name], s.Lambda2), append(noises[name], s.Noise)
	}
	for _, name := range channels {
		add(name, fmt.Sprintf("lambda2 = %s, chosen by SURE for noise of %s", spanText(lambda2s[name]), spanText(noises[name])))
	}
	return card
}

func spanText(values []float64) string {
	low, high := fmt.Sprintf("%.4g", slices.Min(values)), fmt.Sprintf("%.4g", slices.Max(values))
	if low == high {
		return low
	}
	return low + " to " + high
}

func (d *Denoised) notef(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// addNotes says what was left as it was.
func (d *Denoised) addNotes() {
	missing, alphaVaries := 0, false
	for _, p := range d.before.Planes {
		for pixel := range p.Pixels() {
			if isMissing(p, pixel) {
				missing++
			}
		}
		alphaVaries = alphaVaries || p.Alpha > 0 && slices.Min(p.Channels[p.Alpha]) < slices.Max(p.Channels[p.Alpha])
	}
	if missing > 0 {
		d.notef("left out of the fit, as missing or invisible: %s", display.Count(missing, "pixel"))
	}
	if alphaVaries {
		d.notef("the file marks a channel as alpha, so that one is not denoised")
	}
	quiet := slices.DeleteFunc(d.Strengths(), func(s Strength) bool { return s.Lambda2 > 0 })
	if d.chosen && len(quiet) > 0 {
		which := quiet[0].Channel
		if d.Len() > 1 {
			which += fmt.Sprint(" of plane ", quiet[0].Plane)
		}
		if len(quiet) > 1 {
			which += fmt.Sprintf(" and %d more", len(quiet)-1)
		}
		d.notef("%s: no noise found, so it is not smoothed (set %v to smooth it)", which, denoiseOption("Lambda2"))
	}
}
