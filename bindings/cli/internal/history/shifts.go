package history

import "time"

// Shift is what the workers did in one run.
type Shift struct {
	Began   time.Time
	Workers int
	// Points are in the order in which they ended.
	Points []Point
	// Seconds is the time until the last of them ended, and Worked the sum of their durations.
	Seconds, Worked float64
}

// Shifts lists the runs whose evaluations name their workers.
func (h *History) Shifts() (shifts []Shift) {
	for _, p := range h.Evaluated {
		e := p.Entry
		if e.Worker < 1 || e.Worker > e.Workers {
			continue
		}
		if len(shifts) == 0 || !shifts[len(shifts)-1].Began.Equal(e.RunBegan) {
			shifts = append(shifts, Shift{Began: e.RunBegan, Workers: e.Workers})
		}
		s := &shifts[len(shifts)-1]
		s.Points, s.Worked = append(s.Points, p), s.Worked+e.Seconds
		s.Seconds = max(s.Seconds, e.Ended.Sub(s.Began).Seconds(), e.Seconds)
	}
	return shifts
}

// Busy is the share of the workers' time that went into the evaluations.
func (s Shift) Busy() float64 {
	if s.Worked == 0 {
		return 0
	}
	return min(s.Worked/(float64(s.Workers)*s.Seconds), 1)
}
