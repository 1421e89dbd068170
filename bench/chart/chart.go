// Package chart draws grouped bar charts as SVG.
package chart

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"strings"
	"unicode/utf8"
)

// Bars is a chart of horizontal bars that start at zero.
type Bars struct {
	Title  string
	Series []string // each has a colour
	Groups []Group
	Format string  // of a value, for [fmt.Sprintf]; "" for "%.2f"
	Mark   float64 // where to draw a line of reference; 0 for nowhere
	Limit  float64 // a longer bar is cut, and ends in a point; 0 for no limit
}

// Group is the bars that share a label.
type Group struct {
	Label string
	Bars  []Bar
}

// Bar is one value, which is not negative.
type Bar struct {
	Series    int // an index of [Bars.Series]
	Value     float64
	Low, High float64 // the ends of a whisker, if they differ
}

// Sizes, in pixels.
const (
	margin    = 16.0
	plotWidth = 520.0
	barHeight = 14.0
	groupGap  = 12.0
	plotTop   = 48.0
	charWidth = 7.2 // generous for the font, which the viewer chooses
)

// colour follows the palette of Okabe and Ito, which colour-blind readers can tell apart.
// Each bar also names its series, so colours may repeat.
func colour(series int) string {
	palette := []string{"#0072b2", "#56b4e9", "#999999", "#e69f00", "#cc79a7", "#009e73", "#d55e00", "#f0e442"}
	return palette[series%len(palette)]
}

// drawing is a chart being drawn.
type drawing struct {
	Bars
	strings.Builder
	left, end float64 // the position of zero, and the value at which the axis ends
}

// SVG returns the chart as a document.
func (b Bars) SVG() string {
	var labels, captions, largest float64
	bottom := plotTop
	for _, group := range b.Groups {
		labels, bottom = max(labels, textWidth(group.Label)), bottom+group.height()
		for _, bar := range group.Bars {
			largest, captions = max(largest, bar.Value, bar.High), max(captions, textWidth(b.caption(bar)))
		}
	}
	largest = cmp.Or(max(min(largest, cmp.Or(b.Limit, largest)), b.Mark), 1)
	step := tickStep(largest)
	ticks := math.Ceil(largest / step)
	d := &drawing{Bars: b, left: margin + labels + 8, end: ticks * step}
	width, height := max(d.left+plotWidth+captions+2*margin, 1.2*textWidth(b.Title)+2*margin), bottom+2*margin
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="sans-serif" font-size="12">`, width, height)
	d.add(`<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`, html.EscapeString(b.Title))
	d.text(margin, 26, `font-size="14" font-weight="bold"`, b.Title)
	for tick := range int(ticks) + 1 {
		value := float64(tick) * step
		d.rule(value, bottom, `stroke="#e4e4e4"`)
		d.text(d.x(value), bottom+14, `text-anchor="middle" fill="#555"`, fmt.Sprintf("%.6g", value))
	}
	if b.Mark > 0 {
		d.rule(b.Mark, bottom, `stroke="#555" stroke-dasharray="4 3"`)
	}
	y := plotTop
	for _, group := range b.Groups {
		d.text(d.left-8, y+(group.height()-groupGap)/2+4, `text-anchor="end"`, group.Label)
		for i, bar := range group.Bars {
			d.bar(bar, y+float64(i)*barHeight)
		}
		y += group.height()
	}
	d.add(`</svg>`)
	return d.String()
}

func (g Group) height() float64 { return float64(max(len(g.Bars), 1))*barHeight + groupGap }

func (b Bars) caption(bar Bar) string {
	return fmt.Sprintf(cmp.Or(b.Format, "%.2f"), bar.Value) + " " + b.Series[bar.Series]
}

func textWidth(text string) float64 { return charWidth * float64(utf8.RuneCountInString(text)) }

// tickStep returns 1, 2 or 5 times a power of ten, for at most eight steps up to largest.
func tickStep(largest float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(largest/8)))
	for _, factor := range []float64{1, 2, 5} {
		if 8*factor*power >= largest {
			return factor * power
		}
	}
	return 10 * power
}

func (d *drawing) x(value float64) float64 { return d.left + plotWidth*min(value, d.end)/d.end }

func (d *drawing) add(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func (d *drawing) text(x, y float64, style, text string) {
	d.add(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, style, html.EscapeString(text))
}

func (d *drawing) rule(value, bottom float64, style string) {
	d.add(`<path d="M%.1f %.1fV%.1f" %s/>`, d.x(value), plotTop-6, bottom, style)
}

func (d *drawing) bar(bar Bar, y float64) {
	const thickness = barHeight - 2
	point := 0.0
	if bar.Value > d.end {
		point = 8
	}
	d.add(`<path d="M%.1f %.1fH%.1fl%g %g %g %[5]gH%.1[1]fz" fill="%[7]s"/>`, d.left, y, d.x(bar.Value), point, thickness/2, -point, colour(bar.Series))
	if bar.Low < bar.High && bar.Low < d.end {
		d.add(`<path d="M%.1f %.1fv6m0 -3H%.1fm0 -3v6" stroke="#222" fill="none"/>`, d.x(bar.Low), y+thickness/2-3, d.x(bar.High))
	}
	d.text(d.x(max(bar.Value, bar.High))+point+5, y+thickness-2, `font-size="11" stroke="white" stroke-width="3" paint-order="stroke"`, d.caption(bar))
}
