package progress

import (
	"fmt"
	"math"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

const objectiveDigits, variableDigits = 7, 4

// state is what the line is made from. It shares nothing with the history, which changes while it is drawn.
type state struct {
	problem *problem.Problem
	began   time.Time
	counts  history.Counts
	load    Load
	// found words the best values so far, and place where they are. Either may be empty.
	found, place string
	updated      time.Time
	// The pace is measured from the first update, which comes after the journal has been replayed.
	first    time.Time
	replayed int
}

func (s *state) update(h *history.History, load Load, now time.Time) {
	if s.first.IsZero() {
		s.first, s.replayed = now, h.Counts.Asked
	}
	s.counts, s.load, s.updated = h.Counts, load, now
	switch {
	case len(h.Front) > 0:
		s.found, s.place = fmt.Sprint("front of ", len(h.Front)), ranges(h)
	case h.Leader.X != nil:
		s.found, s.place = best(h), assignments(h.Model, h.Leader.X)
	}
}

func best(h *history.History) string {
	objective := h.Objective()
	words := strings.TrimSpace(fmt.Sprintf("best %s %s %s", objective.Name, text.Rounded(h.Signed(h.Leader.F), objectiveDigits), objective.Unit))
	if !h.Feasible(h.Leader) {
		words += fmt.Sprintf(", infeasible by %.2g", h.Leader.Violation)
	}
	return words
}

func assignments(m problem.Model, x []float64) string {
	var values []string
	for i, v := range m.Variables {
		if m.IsActive(x, i) {
			values = append(values, v.Name+"="+v.Rounded(x[i], variableDigits))
		}
	}
	return strings.Join(values, " ")
}

// ranges gives the extent of the front in each objective.
func ranges(h *history.History) string {
	var words []string
	for _, i := range h.TradeOff() {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range h.Front {
			low, high = min(low, p.Outputs[i][0]), max(high, p.Outputs[i][0])
		}
		words = append(words, fmt.Sprintf("%s %s to %s", h.Outputs[i].Name, text.Rounded(low, variableDigits), text.Rounded(high, variableDigits)))
	}
	return strings.Join(words, ", ")
}

// line has the most telling parts first, since a narrow terminal cuts it.
func (s *state) line(now time.Time) string {
	count := fmt.Sprintf("%d/%d", s.counts.Asked, s.problem.Budget())
	if s.counts.Failed > 0 {
		count += fmt.Sprintf(", %d failed", s.counts.Failed)
	}
	parts := []string{count}
	if s.found != "" {
		parts = append(parts, s.found)
	}
	if s.load.Workers > 1 {
		parts = append(parts, fmt.Sprintf("%d of %d workers, %s busy", s.load.Running, s.load.Workers, text.Percent(s.load.Busy(now))))
	}
	if left := s.secondsLeft(now); text.Finite(left) {
		parts = append(parts, "at most "+text.Duration(left)+" left")
	} else {
		parts = append(parts, "running for "+text.Duration(now.Sub(s.began).Seconds()))
	}
	if s.place != "" {
		parts = append(parts, s.place)
	}
	return strings.Join(parts, " | ")
}

// secondsLeft is the time that the rest of the budget would take. A run may converge well before.
func (s *state) secondsLeft(now time.Time) float64 {
	left := math.Inf(1)
	if made := s.counts.Asked - s.replayed; made > 0 {
		pace := s.updated.Sub(s.first).Seconds() / float64(made)
		left = pace*float64(s.problem.Budget()-s.counts.Asked) - min(now.Sub(s.updated).Seconds(), pace)
	}
	if limit := s.problem.Options.MaxSeconds; limit > 0 {
		left = min(left, limit-now.Sub(s.began).Seconds())
	}
	return max(left, 0)
}
