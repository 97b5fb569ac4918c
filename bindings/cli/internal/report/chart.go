package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"fdfs/bindings/cli/internal/text"
)

// size is that of a chart, in the pixels of its picture.
type size struct{ Width, Height int }

var (
	narrow = size{270, 160}
	wide   = size{550, 230}
	tall   = size{550, 360}
	large  = size{1120, 400}
)

const (
	leftMargin, rightMargin = 56, 10
	topMargin, bottomMargin = 8, 22
	// titleRoom is what the title of an axis adds to a margin.
	titleRoom = 18
	// letterWidth is a generous one for the labels of ticks, which stand tickGap from their axis.
	letterWidth, tickGap = 6.5, 8
)

// chart is ready to be drawn. Its paths hold only numbers.
type chart struct {
	size
	// Name and Note are the caption, and Description is read out in the place of the picture.
	Name, Note, Description  string
	XTitle, YTitle           string
	Left, Right, Top, Bottom float64
	XTicks, YTicks           []tick
	// Layers are drawn in their order, and the marks over them.
	Layers []layer
	Marks  []mark

	x, y axis
}

// layer is a path in the style of a class of the page.
type layer struct {
	Class, Path string
	// Width, if set, replaces that of the class.
	Width float64
}

// mark is a point with a text that shows under the pointer, and perhaps a letter.
type mark struct {
	X, Y        float64
	Letter, Tip string
	// DX and DY lead to the foot of the letter.
	DX, DY float64
}

// A letter stands so far from its mark.
const letterAbove, letterBelow, letterAside = -8, 16, 8

// newChart lays the axes out, with room for their titles and labels.
func newChart(s size, x, y axis) chart {
	c := chart{size: s, XTitle: x.title, YTitle: y.title, Left: leftMargin, Top: topMargin, Right: float64(s.Width - rightMargin), Bottom: float64(s.Height - bottomMargin)}
	if x.title != "" {
		c.Height += titleRoom
	}
	y.from, y.to = c.Bottom, c.Top
	c.YTicks = y.ticks()
	for _, t := range c.YTicks {
		c.Left = max(c.Left, tickGap+t.width())
	}
	if y.title != "" {
		c.Left += titleRoom
	}
	x.from, x.to = c.Left, c.Right
	c.XTicks, c.x, c.y = apart(x.ticks()), x, y
	return c
}

// apart keeps every second tick of a horizontal axis until their labels do not touch.
func apart(ticks []tick) []tick {
	for i := 1; i < len(ticks); i++ {
		if ticks[i].At-ticks[i-1].At < (ticks[i].width()+ticks[i-1].width()+tickGap)/2 {
			var kept []tick
			for pair := range slices.Chunk(ticks, 2) {
				kept = append(kept, pair[0])
			}
			return apart(kept)
		}
	}
	return ticks
}

func (t tick) width() float64 { return letterWidth * float64(utf8.RuneCountInString(t.Label)) }

// Middle and Centre place the titles of the axes.
func (c chart) Middle() float64 { return (c.Top + c.Bottom) / 2 }
func (c chart) Centre() float64 { return (c.Left + c.Right) / 2 }

func (c *chart) draw(class, path string) {
	if path != "" {
		c.Layers = append(c.Layers, layer{Class: class, Path: path})
	}
}

// drawLimits takes the values along each axis at which to draw a line across.
func (c *chart) drawLimits(xs, ys []float64) {
	var path strings.Builder
	for _, x := range slices.Compact(xs) {
		if c.x.holds(x) {
			fmt.Fprintf(&path, "M%g %gV%g", c.x.place(x), c.Top, c.Bottom)
		}
	}
	for _, y := range slices.Compact(ys) {
		if c.y.holds(y) {
			fmt.Fprintf(&path, "M%g %gH%g", c.Left, c.y.place(y), c.Right)
		}
	}
	c.draw("limit", path.String())
}

// caption names the chart after the quantity on its vertical axis.
func (c *chart) caption(q quantity, against string) {
	if c.y.logarithmic {
		q.note = listed(q.note, "log scale")
	}
	c.Name, c.Note, c.Description = q.name, strings.TrimSpace(q.bracketedUnit()+" "+q.note), q.name+" "+against
}

// The classes of points, in the order of drawing.
var classes = []string{"incomplete", "infeasible", "feasible", "failed"}

// courseOf shows a quantity against the number of the evaluation.
func (d *drawing) courseOf(q quantity, s size) chart {
	values, leading := q.at(d.points), d.leading(q)
	c := newChart(s, axis{low: 0, high: float64(len(values) + 1), whole: true}, q.axisFor(values, slices.Concat(leading, q.at(d.Front))))
	if !slices.ContainsFunc(values, text.Finite) {
		c.YTicks = nil
	}
	c.caption(q, "at each evaluation")
	c.drawLimits(nil, q.lines)
	c.draw("best", c.steps(leading))
	cloud := dots{}
	for i, p := range d.points {
		switch at := c.x.place(float64(i + 1)); {
		case !math.IsNaN(values[i]):
			cloud.add(d.Class(p), at, c.y.place(values[i]))
		case p.Failure != "" && !q.isVariable:
			cloud.add("failed", at, c.Top)
		}
	}
	for _, class := range classes {
		c.draw(class, cloud.path(class))
	}
	return c
}

// leading gives the quantity at the best point so far. A trade-off has none.
func (d *drawing) leading(q quantity) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(d.points))
	for i, leader := range d.leaders {
		if leader >= 0 {
			values[i] = q.of(d.points[leader])
		}
	}
	return values
}

// steps draws a value for each evaluation as a staircase, with a gap where there is none.
func (c *chart) steps(values []float64) string {
	var path strings.Builder
	level := math.NaN()
	for i, value := range values {
		at, now := c.x.place(float64(i+1)), c.y.place(value)
		switch {
		case now == level || math.IsNaN(now) && math.IsNaN(level):
		case math.IsNaN(level):
			fmt.Fprintf(&path, "M%g %g", at, now)
		case math.IsNaN(now):
			fmt.Fprintf(&path, "H%g", at)
		default:
			fmt.Fprintf(&path, "H%gV%g", at, now)
		}
		level = now
	}
	if !math.IsNaN(level) {
		fmt.Fprintf(&path, "H%g", c.Right)
	}
	return path.String()
}

// dots draws one of those in a class that would cover each other, so that a long run makes no larger a page.
type dots struct {
	paths map[string][]byte
	taken map[cell]bool
}

type cell struct {
	class string
	x, y  int
}

// add reports whether the dot is drawn.
func (d *dots) add(class string, x, y float64) bool {
	const spacing = 2
	if d.taken == nil {
		d.paths, d.taken = map[string][]byte{}, map[cell]bool{}
	}
	at := cell{class, int(x / spacing), int(y / spacing)}
	if d.taken[at] {
		return false
	}
	d.taken[at], d.paths[class] = true, fmt.Appendf(d.paths[class], "M%g %gh0", x, y)
	return true
}

func (d *dots) path(class string) string { return string(d.paths[class]) }
