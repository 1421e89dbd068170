package chart

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestSVG(t *testing.T) {
	for _, value := range []float64{0, 0.003, 1, 250} {
		svg := Bars{Title: "a < b", Series: []string{"x & y"}, Format: "%g", Limit: 4, Groups: []Group{
			{Label: "empty"}, {Label: "one", Bars: []Bar{{Value: value, Low: value / 2, High: value * 2}}},
		}}.SVG()
		var read struct {
			Width float64  `xml:"width,attr"`
			Texts []string `xml:"text"`
		}
		if err := xml.Unmarshal([]byte(svg), &read); err != nil {
			t.Fatal(err)
		}
		captioned := slices.ContainsFunc(read.Texts, func(text string) bool { return strings.HasSuffix(text, " x & y") })
		if !captioned || read.Width > 800 || strings.Contains(svg, "NaN") || strings.Contains(svg, "%!") {
			t.Errorf("for %v:\n%s", value, svg)
		}
	}
}
