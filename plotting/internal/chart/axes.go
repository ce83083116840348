package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
)

// NewPanel returns an empty plot in the house style.
func NewPanel(xLabel string, x Range, yLabel string, y Range) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil // panels' margins may overlap
	p.Title.TextStyle = Text(LabelText, text.XCenter, text.YTop)
	p.Title.Padding = 3
	p.Legend.TextStyle = Text(TickText, text.XLeft, text.YBottom)
	p.TextHandler = p.Title.TextStyle.Handler
	styleAxis(&p.X, xLabel, x, Ticks{About: 8})
	styleAxis(&p.Y, yLabel, y, Ticks{About: 6})
	p.X.Tick.Label = Text(TickText, text.XCenter, text.YTop)
	p.Y.Tick.Label = Text(TickText, text.XRight, text.YCenter-0.08) // level with the middle of a digit
	return p
}

func styleAxis(a *plot.Axis, label string, r Range, ticks Ticks) {
	r = r.widened()
	a.Min, a.Max = r.Min, r.Max
	a.Scale = linearScale{}
	a.Label.Text = Shorten(label, 60)
	a.Label.TextStyle = Text(LabelText, text.XCenter, text.YBottom)
	a.Label.Padding = 3
	a.Color, a.Tick.Color = Ink, Ink
	a.Padding = 0
	a.Tick.Length = 3
	a.Tick.Marker = ticks
}

// Hide removes an axis's line and ticks, and keeps its label.
func Hide(a *plot.Axis) {
	a.Width = 0
	a.Tick.Length = 0
	a.Tick.Marker = plot.ConstantTicks(nil)
}

// Logarithmic gives an axis the positive range r on a log scale, with a small margin.
func Logarithmic(a *plot.Axis, r Range) {
	logs := Range{math.Log(r.Min), math.Log(r.Max)}.Padded(0.02)
	a.Min, a.Max = max(math.Exp(logs.Min), math.SmallestNonzeroFloat64), min(math.Exp(logs.Max), math.MaxFloat64)
	a.Scale, a.Tick.Marker = logScale{}, plot.TickerFunc(logTicks)
}

type linearScale struct{}

func (linearScale) Normalize(lo, hi, v float64) float64 { return Range{lo, hi}.Fraction(v) }

// logScale puts zero far off the axis, where plot.LogScale panics.
type logScale struct{}

func (logScale) Normalize(lo, hi, v float64) float64 {
	log := func(v float64) float64 { return math.Log(max(v, math.SmallestNonzeroFloat64)) }
	return Range{log(lo), log(hi)}.Fraction(log(v))
}

// Ticks marks an axis at multiples of 1, 2 or 5 times a power of ten. Unlike
// plot.DefaultTicks it ends, with distinct labels, on any finite range.
type Ticks struct {
	About int  // the most intervals wanted
	Whole bool // only integers
}

// Ticks implements plot.Ticker.
func (t Ticks) Ticks(lo, hi float64) []plot.Tick {
	least := Range{lo, hi}.half() / float64(t.About) * 2
	if t.Whole {
		least = max(least, 1)
	}
	if !(least > 0) || math.IsInf(least, 0) {
		return nil
	}
	exponent := int(math.Floor(math.Log10(least)))
	multiple := 1.0
	for _, multiple = range []float64{1, 2, 5, 10} {
		if multiple*math.Pow10(exponent) >= least*(1-1e-9) {
			break
		}
	}
	if multiple == 10 {
		multiple, exponent = 1, exponent+1
	}
	step := multiple * math.Pow10(exponent)
	var ticks []plot.Tick
	for i := range t.About + 1 {
		v := (math.Ceil(lo/step-1e-9) + float64(i)) * step
		if v-step*1e-9 <= hi {
			ticks = append(ticks, plot.Tick{Value: v, Label: tickLabel(v, exponent, max(-lo, hi))})
		}
	}
	return ticks
}

// tickLabel writes v down to the digit worth 10^exponent, on an axis that reaches size.
func tickLabel(v float64, exponent int, size float64) string {
	switch {
	case v == 0:
		return "0"
	case size >= 1e10 || size < 1e-4:
		digits := max(int(math.Floor(math.Log10(math.Abs(v))+1e-9))-exponent, 0)
		return typeset(strconv.FormatFloat(v, 'e', digits, 64))
	case size >= 1e4 && exponent >= 0:
		return typeset(Count(int(math.Round(v))))
	}
	return typeset(strconv.FormatFloat(v, 'f', max(-exponent, 0), 64))
}

func logTicks(lo, hi float64) []plot.Tick {
	first, last := math.Floor(math.Log10(lo)), math.Ceil(math.Log10(hi))
	if !(lo > 0 && hi/lo > 8) {
		return Ticks{About: 5}.Ticks(lo, hi)
	}
	stride := int(last-first)/9 + 1
	var ticks []plot.Tick
	for e := int(first); e <= int(last); e += stride {
		for m := 1; m == 1 || stride == 1 && m < 10; m++ {
			tick := plot.Tick{Value: float64(m) * math.Pow10(e)}
			if m == 1 || hi/lo < 1000 && (m == 2 || m == 5) {
				tick.Label = Number(tick.Value)
			}
			if lo <= tick.Value && tick.Value <= hi {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// Number writes v to three significant digits, or to the unit if it has a few more.
func Number(v float64) string {
	if size := math.Abs(v); size >= 999.5 && size < 1e7 {
		return typeset(Count(int(math.Round(v))))
	}
	return typeset(strconv.FormatFloat(v, 'g', 3, 64))
}

// Count writes n with commas between its thousands.
func Count(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

func typeset(number string) string {
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(number)
}
