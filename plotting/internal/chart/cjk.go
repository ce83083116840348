package chart

import (
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/width"
	"gonum.org/v1/plot/vg"
)

// cjkFontFiles are where Linux, macOS and Windows keep fonts for Chinese,
// Japanese and Korean, which are too large to embed.
var cjkFontFiles = []string{
	"/usr/share/fonts/*/noto/NotoSansCJK-Regular.ttc",
	"/usr/share/fonts/*/NotoSansCJK-Regular.ttc",
	"/usr/share/fonts/*/droid/DroidSansFallbackFull.ttf",
	"/usr/share/fonts/*/wqy/wqy-*.ttc",
	"/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
	`C:\Windows\Fonts\msyh.ttc`,
	`C:\Windows\Fonts\malgun.ttf`,
}

// cjkFonts are read when the first such character is drawn.
var cjkFonts = sync.OnceValue(func() (fonts []*sfnt.Font) {
	for _, pattern := range cjkFontFiles {
		files, _ := filepath.Glob(pattern)
		for _, file := range files {
			data, _ := os.ReadFile(file) // a font that cannot be read is passed over
			if collection, err := sfnt.ParseCollection(data); err == nil {
				if f, err := collection.Font(0); err == nil {
					fonts = append(fonts, f)
				}
			}
		}
	}
	return fonts
})

// outlineSize is the height of an em in the units of an outline.
const outlineSize = 1024

// cjkOutline returns the shape of a character that is one em wide, if the system has it.
func cjkOutline(r rune) (sfnt.Segments, bool) {
	if kind := width.LookupRune(r).Kind(); kind != width.EastAsianWide && kind != width.EastAsianFullwidth {
		return nil, false
	}
	for _, f := range cjkFonts() {
		if glyph, err := f.GlyphIndex(nil, r); err == nil && glyph != 0 {
			outline, err := f.LoadGlyph(nil, glyph, fixed.I(outlineSize), nil)
			return outline, err == nil
		}
	}
	return nil, false
}

func fillOutline(c vg.Canvas, outline sfnt.Segments, origin vg.Point, size vg.Length) {
	var path vg.Path
	for _, segment := range outline {
		var at [3]vg.Point
		for i, p := range segment.Args {
			at[i] = origin.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(size / vg.Length(fixed.I(outlineSize))))
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(at[0])
		case sfnt.SegmentOpLineTo:
			path.Line(at[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(at[0], at[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(at[0], at[1], at[2])
		}
	}
	c.Fill(path)
}
