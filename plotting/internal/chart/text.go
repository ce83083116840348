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

// literalText draws any string legibly. In SVG the viewer finds the glyphs.
// Elsewhere Latin, Greek and Cyrillic come from our font, and Chinese, Japanese
// and Korean from the system's. What is left, or would need shaping, is written
// as code points, so that two names never look alike.
type literalText struct{ text.Plain }

// emSpace holds the place of a character that is drawn as an outline.
const emSpace = '\u2003'

func (h literalText) Box(s string, f font.Font) (width, height, depth vg.Length) {
	return h.Plain.Box(typesetLine(printable(s), h.Fonts.Lookup(f, f.Size)).text, f)
}

func (h literalText) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	h.Plain.Draw(lineCanvas{c, style.XAlign}, printable(s), style, at)
}

// lineCanvas typesets each line that text.Plain has placed.
type lineCanvas struct {
	vg.Canvas
	align text.XAlignment
}

func (c lineCanvas) FillString(face font.Face, at vg.Point, s string) {
	page, line := pageOf(c.Canvas), typesetLine(s, face)
	if page.keepsText || line.text == s {
		c.Canvas.FillString(face, at, s)
		return
	}
	page.Spelled = page.Spelled || line.spelled
	at.X += vg.Length(c.align) * (face.Width(line.text) - face.Width(s))
	c.Canvas.FillString(face, at, line.text)
	for _, o := range line.outlines {
		fillOutline(c.Canvas, o.shape, at.Add(vg.Point{X: face.Width(line.text[:o.offset])}), face.Font.Size)
	}
}

type typesetText struct {
	text     string // all in our font
	outlines []placedOutline
	spelled  bool
}

type placedOutline struct {
	offset int // in text
	shape  sfnt.Segments
}

func typesetLine(s string, face font.Face) (line typesetText) {
	var out strings.Builder
	var buf sfnt.Buffer
	for _, r := range s {
		if glyph, err := face.Face.GlyphIndex(&buf, r); err == nil && glyph != 0 && !unicode.Is(unicode.Hebrew, r) {
			out.WriteRune(r)
		} else if shape, ok := cjkOutline(r); ok {
			line.outlines = append(line.outlines, placedOutline{out.Len(), shape})
			out.WriteRune(emSpace)
		} else {
			fmt.Fprintf(&out, "[%U]", r)
			line.spelled = true
		}
	}
	line.text = out.String()
	return line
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
