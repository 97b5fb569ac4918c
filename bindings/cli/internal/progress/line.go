package progress

import (
	"fmt"
	"math"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// state is what the line is made from.
type state struct {
	problem *problem.Problem
	began   time.Time
	result  core.Result
	updated time.Time
	// The pace is measured from the first update, which comes after the journal has been replayed.
	first    time.Time
	replayed int
}

func (s *state) update(result core.Result, now time.Time) {
	if s.first.IsZero() {
		s.first, s.replayed = now, result.Evaluations
	}
	s.result, s.updated = result, now
}

// line has the most telling parts first, since a narrow terminal cuts it.
func (s *state) line(now time.Time) string {
	const objectiveDigits, variableDigits = 7, 4
	p, r := s.problem, s.result
	count := fmt.Sprintf("%d/%d", r.Evaluations, p.Budget())
	if r.Failures > 0 {
		count += fmt.Sprintf(", %d failed", r.Failures)
	}
	parts := []string{count}
	hasBest := r.X != nil && !math.IsNaN(r.F)
	if hasBest {
		objective := p.Objective()
		best := strings.TrimSpace(fmt.Sprintf("best %s %s %s", objective.Name, text.Rounded(p.Signed(r.F), objectiveDigits), objective.Unit))
		if r.Violation > p.Tolerance() {
			best += fmt.Sprintf(", infeasible by %.2g", r.Violation)
		}
		parts = append(parts, best)
	}
	if left := s.secondsLeft(now); text.Finite(left) {
		parts = append(parts, "at most "+duration(left)+" left")
	} else {
		parts = append(parts, "running for "+duration(now.Sub(s.began).Seconds()))
	}
	if hasBest {
		values := make([]string, len(r.X))
		for i, v := range p.Variables {
			values[i] = v.Name + "=" + text.Rounded(r.X[i], variableDigits)
		}
		parts = append(parts, strings.Join(values, " "))
	}
	return strings.Join(parts, " | ")
}

// secondsLeft is the time that the rest of the budget would take. A run may converge well before.
func (s *state) secondsLeft(now time.Time) float64 {
	left := math.Inf(1)
	if made := s.result.Evaluations - s.replayed; made > 0 {
		pace := s.updated.Sub(s.first).Seconds() / float64(made)
		left = pace*float64(s.problem.Budget()-s.result.Evaluations) - min(now.Sub(s.updated).Seconds(), pace)
	}
	if limit := s.problem.Options.MaxSeconds; limit > 0 {
		left = min(left, limit-now.Sub(s.began).Seconds())
	}
	return max(left, 0)
}

func duration(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 2*minute:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f h", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}
