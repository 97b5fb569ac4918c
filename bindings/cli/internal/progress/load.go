package progress

import "time"

// Load measures how busy the workers of a run are.
type Load struct {
	Workers, Running int
	Began            time.Time
	// worked is the time in evaluations up to the moment noted.
	worked time.Duration
	noted  time.Time
}

// NewLoad begins with every worker idle.
func NewLoad(workers int, now time.Time) Load { return Load{Workers: workers, Began: now, noted: now} }

// Start notes that a worker has taken a point.
func (l *Load) Start(now time.Time) {
	l.worked, l.noted = l.workedUntil(now), now
	l.Running++
}

// End notes that a worker has been idle since a moment, which may lie before the last start.
func (l *Load) End(at time.Time) {
	l.worked += at.Sub(l.noted)
	l.Running--
}

func (l Load) workedUntil(now time.Time) time.Duration {
	return l.worked + time.Duration(l.Running)*now.Sub(l.noted)
}

// Busy is the share of the workers' time that has gone into evaluations, or 0 before the first.
func (l Load) Busy(now time.Time) float64 {
	worked := l.workedUntil(now)
	if worked <= 0 {
		return 0
	}
	return worked.Seconds() / (float64(l.Workers) * now.Sub(l.Began).Seconds())
}
