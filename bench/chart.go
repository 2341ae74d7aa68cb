package main

import (
	"fmt"
	"math"
)

// chart draws a bar for the one ratio of each score, on a logarithmic axis from 1.
func chart(scores []score) []byte {
	const (
		width, top, rowHeight = 640, 46, 17
		one, octave           = 340.0, 140.0 // where 1 is, and how far from it 2
	)
	x := func(ratio float64) float64 { return one + octave*min(max(math.Log2(ratio), -1.1), 1.6) }
	bottom := top + rowHeight*len(scores)
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="Helvetica, sans-serif" font-size="11">
<rect width="100%%" height="100%%" fill="white"/>
<text x="10" y="18" font-size="13">The fastest peer's time over Swell's, with Relaxed. To the right of 1, Swell is faster.</text>
`, width, bottom+8)
	for _, tick := range []float64{0.5, 0.7, 1, 1.4, 2, 2.8} {
		svg = fmt.Appendf(svg, `<path d="M%.0f %dV%d" stroke="#cbd5e1"/><text x="%.0f" y="%d" text-anchor="middle">%g</text>`+"\n", x(tick), top-3, bottom, x(tick), top-7, tick)
	}
	for i, s := range scores {
		r, y, colour := s.ratios[0], top+rowHeight*i, "#2563eb"
		if r.relaxed < 1 {
			colour = "#dc2626"
		}
		end := x(r.relaxed)
		svg = fmt.Appendf(svg, `<text x="10" y="%d">%s</text><text x="150" y="%[1]d" text-anchor="end">%[3]d</text>`, y+11, s.workload, s.size)
		svg = fmt.Appendf(svg, `<rect x="%.1f" y="%d" width="%.1f" height="12" fill="%s"/>`, min(one, end), y+1, math.Abs(end-one), colour)
		svg = fmt.Appendf(svg, `<text x="%.0f" y="%d">%s %s</text>`+"\n", max(one, end)+5, y+11, figure(r.relaxed), r.peer)
	}
	return append(svg, "</svg>\n"...)
}
