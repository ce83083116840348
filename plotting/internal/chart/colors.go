package chart

import (
	"image/color"
	"math"
)

// The hues are Okabe and Ito's, with Tol's wine; they stay apart in every common colour blindness.
var (
	Blue       = color.RGBA{0x00, 0x72, 0xB2, 0xFF}
	Vermilion  = color.RGBA{0xD5, 0x5E, 0x00, 0xFF}
	Green      = color.RGBA{0x00, 0x9E, 0x73, 0xFF}
	Orange     = color.RGBA{0xE6, 0x9F, 0x00, 0xFF}
	Sky        = color.RGBA{0x56, 0xB4, 0xE9, 0xFF}
	Purple     = color.RGBA{0xCC, 0x79, 0xA7, 0xFF}
	Wine       = color.RGBA{0x88, 0x22, 0x55, 0xFF}
	Ink        = color.RGBA{0x22, 0x22, 0x22, 0xFF}
	DarkGrey   = color.RGBA{0x66, 0x66, 0x66, 0xFF}
	Grey       = color.RGBA{0xAA, 0xAA, 0xAA, 0xFF}
	LightGrey  = color.RGBA{0xCC, 0xCC, 0xCC, 0xFF}
	Background = color.RGBA{0xF2, 0xF2, 0xF2, 0xFF}
)

// transparent is white underneath, as PDF viewers blend it into the edges of what is drawn.
var transparent = color.NRGBA{0xFF, 0xFF, 0xFF, 0}

// Tint returns c made paler, so that c itself shows on top of it.
func Tint(c color.RGBA) color.RGBA {
	pale := func(v uint8) uint8 { return v + uint8(0.55*float64(255-v)) }
	return color.RGBA{pale(c.R), pale(c.G), pale(c.B), c.A}
}

// Shades is the number of colours in a Scale. It is odd so that a diverging scale has a middle.
const Shades = 65

// A Scale turns values into colours.
type Scale struct {
	Range
	Label  string
	Colors color.Palette
	Whole  bool // the values are integers
}

// Sequential returns a scale that grows lighter from purple to yellow, through five colours of viridis.
func Sequential(label string, r Range) *Scale {
	return &Scale{Range: r.widened(), Label: label, Colors: blend(0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725)}
}

// Ordinal returns a scale for thin lines that stand for integers. It has no colour as pale as yellow.
func Ordinal(label string, r Range) *Scale {
	return &Scale{Range: r.widened(), Label: label, Colors: blend(0x440154, 0x3B528B, 0x21918C, 0x6CC24A), Whole: true}
}

// Diverging returns a scale from blue at -limit through white to vermilion at limit.
func Diverging(label string, limit float64) *Scale {
	return &Scale{Range: Range{-limit, limit}, Label: label, Colors: blend(0x003F6B, 0x3D94C6, 0xFFFFFF, 0xE8853A, 0x8F2D00)}
}

// Shade returns the index in Colors for v. Values beyond the range take its ends.
func (s *Scale) Shade(v float64) int {
	t := s.Fraction(v)
	if !(t > 0) {
		return 0
	}
	return int(min(t, 1)*(Shades-1) + 0.5)
}

func blend(stops ...uint32) color.Palette {
	colors := make(color.Palette, Shades)
	for i := range colors {
		at := float64(i*(len(stops)-1)) / (Shades - 1)
		k := min(int(at), len(stops)-2)
		mix := func(shift int) uint8 {
			from, to := float64(stops[k]>>shift&0xFF), float64(stops[k+1]>>shift&0xFF)
			return uint8(math.Round(from + (to-from)*(at-float64(k))))
		}
		colors[i] = color.RGBA{mix(16), mix(8), mix(0), 0xFF}
	}
	return colors
}
