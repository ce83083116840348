package chart

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Type sizes, as journals ask for them at full width.
const (
	SmallText vg.Length = 7
	TickText  vg.Length = 8
	LabelText vg.Length = 9
	TitleText vg.Length = 10
)

// Text returns the style of all text, at the given size and alignment.
func Text(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color:   Ink,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign:  x,
		YAlign:  y,
		Handler: literalText{text.Plain{Fonts: font.DefaultCache}},
	}
}

// Shorten puts s on one line of at most limit characters. It cuts the middle,
// since names tend to differ at their ends.
func Shorten(s string, limit int) string {
	runes := []rune(strings.Join(strings.Fields(s), " "))
	if len(runes) <= limit {
		return string(runes)
	}
	head := limit / 2
	return string(runes[:head]) + "…" + string(runes[len(runes)-(limit-head-1):])
}

// literalText draws any string legibly. The font covers Latin, Greek, Cyrillic
// and Hebrew; other characters are left to the viewer in SVG and elsewhere are
// written as code points, so that two names never look alike.
type literalText struct{ text.Plain }

func (h literalText) Box(s string, f font.Font) (width, height, depth vg.Length) {
	return h.Plain.Box(h.spell(printable(s), f), f)
}

func (h literalText) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	s = printable(s)
	if page := pageOf(c); !page.keepsText {
		spelled := h.spell(s, style.Font)
		page.Spelled = page.Spelled || spelled != s
		s = spelled
	}
	h.Plain.Draw(c, s, style, at)
}

func (h literalText) spell(s string, f font.Font) string {
	face := h.Fonts.Lookup(f, f.Size).Face
	var out strings.Builder
	var buf sfnt.Buffer
	for _, r := range s {
		if glyph, err := face.GlyphIndex(&buf, r); r == '\n' || err == nil && glyph != 0 {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "[%U]", r)
		}
	}
	return out.String()
}

// printable replaces what XML forbids: control characters and invalid UTF-8.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, strings.ToValidUTF8(s, "?"))
}
