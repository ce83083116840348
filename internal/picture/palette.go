package picture

import (
	"errors"
	"image"
	"image/color"
	"slices"
)

func (p *page) readPalette() error {
	entries := p.count(tagColorMap) / 3
	if len(p.Channels) > 1 || !p.Type.HasWhite() || entries != 1<<p.Type.Bits {
		if p.has(tagColorMap) && p.Type.Bits > 8 { // 256 colours to show deeper samples in
			p.Model = Grey
			return nil
		}
		return errors.New("its palette does not fit its samples")
	}
	shift := 0 // some writers store 8 bits where 16 are due
	for i := range 3 * entries {
		if p.at(tagColorMap, i) > 0xFF {
			shift = 8
		}
	}
	p.palette = make([]color.NRGBA, entries)
	for i := range p.palette {
		part := func(k int) uint8 { return uint8(p.at(tagColorMap, k*entries+i) >> shift) }
		p.palette[i] = color.NRGBA{part(0), part(1), part(2), 0xFF}
	}
	return nil
}

// showsIntensity tells a lookup table, whose colours change smoothly, from a list
// of unrelated colours. Its two ends may differ from the rest, to flag clipping,
// and it may stop short of entries that no pixel uses.
func (p *Plane) showsIntensity() bool {
	const largestStep, fewestSteps = 48, 64 // a step is summed over red, green and blue
	gap := func(a, b uint8) int { return int(max(a, b) - min(a, b)) }
	steps, end := 0, 2
	for ; end < len(p.palette)-1; end++ {
		a, b := p.palette[end-1], p.palette[end]
		if gap(a.R, b.R)+gap(a.G, b.G)+gap(a.B, b.B) > largestStep {
			break
		}
		if a != b {
			steps++
		}
	}
	return steps >= fewestSteps && !slices.ContainsFunc(p.Channels[0], func(v float64) bool { return int(v) >= end && int(v) < len(p.palette)-1 })
}

// expandPalette replaces the indices by their colours.
func (p *Plane) expandPalette() {
	colours := FromImage(indexedImage{p})
	p.Type, p.Model, p.Channels, p.palette, p.NoData = colours.Type, colours.Model, colours.Channels, nil, nil
	p.drop(tagColorMap, tagDescription, tagNoData) // they speak of the indices
}

type indexedImage struct{ *Plane }

func (m indexedImage) Bounds() image.Rectangle { return image.Rect(0, 0, m.Cols, m.Rows) }

func (m indexedImage) At(x, y int) color.Color { return m.palette[int(m.Channels[0][y*m.Cols+x])] }

func (m indexedImage) ColorModel() color.Model {
	palette := make(color.Palette, len(m.palette))
	for i, c := range m.palette {
		palette[i] = c
	}
	return palette
}

// drop keeps fields from being written.
func (p *Plane) drop(tags ...uint16) {
	p.kept = slices.DeleteFunc(slices.Clone(p.kept), func(f field) bool { return slices.Contains(tags, f.tag) })
}
