package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/text"
)

const (
	mostShifts = 20
	// The workers share a large picture, in which none needs a higher lane than this.
	mostLaneHeight = 20
	// barShare is the part of its lane that a bar fills.
	barShare = 0.75
)

// workers draws the latest runs one after the other. It is empty unless one of them had several workers.
func (d *drawing) workers() section {
	shifts := d.Shifts()
	shifts = shifts[max(len(shifts)-mostShifts, 0):]
	var lanes int
	var seconds float64
	for _, shift := range shifts {
		lanes, seconds = max(lanes, shift.Workers), seconds+shift.Seconds
	}
	if lanes < 2 || seconds == 0 {
		return section{}
	}
	last := shifts[len(shifts)-1]
	s := section{Title: "Workers", size: large, Charts: []chart{d.timeline(shifts, lanes, seconds)}}
	s.Explanation = fmt.Sprintf("The last run kept %s busy %s of the time. Each bar is an evaluation that has ended, and each gap is idle time.",
		text.Count(last.Workers, "worker"), text.Percent(last.Busy()))
	s.Legend = []key{{"feasible", "feasible"}, {"infeasible", "infeasible"}, {"failed", "failed"}}
	if len(shifts) > 1 {
		s.Legend = append(s.Legend, key{"limit", "a new run"})
		s.Rows = [][]string{{"run began", "workers", "evaluations", "time", "busy"}}
		for _, shift := range shifts {
			s.Rows = append(s.Rows, []string{
				shift.Began.Local().Format("2006-01-02 15:04:05"), strconv.Itoa(shift.Workers), strconv.Itoa(len(shift.Points)),
				text.Duration(shift.Seconds), text.Percent(shift.Busy()),
			})
		}
	}
	return s
}

func (d *drawing) timeline(shifts []history.Shift, lanes int, seconds float64) chart {
	unit, length := text.TimeUnit(seconds)
	laneHeight := min(mostLaneHeight, float64(large.Height)/float64(lanes))
	c := newChart(size{large.Width, int(laneHeight*float64(lanes)) + topMargin + bottomMargin},
		axis{low: 0, high: seconds / length, title: "time (" + unit + ")"}, axis{low: 0.5, high: float64(lanes) + 0.5, whole: true, title: "worker"})
	c.Description = "the timeline of the workers"
	byClass, offset := map[string]*bars{}, 0.0
	var starts []float64
	for _, shift := range shifts {
		for _, p := range shift.Points {
			end, class := offset+p.Entry.Ended.Sub(shift.Began).Seconds(), d.Class(p)
			if byClass[class] == nil {
				byClass[class] = &bars{open: map[float64][2]float64{}}
			}
			byClass[class].add(c.y.place(float64(p.Entry.Worker)), c.x.place((end-p.Entry.Seconds)/length), c.x.place(end/length))
		}
		starts, offset = append(starts, offset/length), offset+shift.Seconds
	}
	for _, class := range classes {
		if byClass[class] != nil {
			c.Layers = append(c.Layers, layer{"bar " + class, byClass[class].finish(), math.Round(100*barShare*laneHeight) / 100})
		}
	}
	c.drawLimits(starts[1:], nil)
	return c
}

// bars draws those of one class. It joins those that are too short to be told apart, so that a long run
// makes no larger a page.
type bars struct {
	path []byte
	// open has the ends of the last bar at each height.
	open map[float64][2]float64
}

// Bars end a gap early if they are long enough to spare it, so that two evaluations do not look like one.
const gap, leastApart = 1, 3

func (b *bars) add(y, from, to float64) {
	if last, found := b.open[y]; found && to-from < leastApart && from-last[1] < gap/2.0 {
		from = last[0]
	} else if found {
		b.close(y)
	}
	b.open[y] = [2]float64{from, to}
}

func (b *bars) close(y float64) {
	from, to := b.open[y][0], b.open[y][1]
	if to-from >= leastApart {
		to -= gap
	}
	b.path = fmt.Appendf(b.path, "M%g %gH%.1f", from, y, max(to, from+gap/2.0))
}

func (b *bars) finish() string {
	for _, y := range slices.Sorted(maps.Keys(b.open)) {
		b.close(y)
	}
	return string(b.path)
}
