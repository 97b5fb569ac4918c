package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// slightShares are the shares of a limit within which the best near miss is shown, one for each.
var slightShares = []float64{0.001, 0.01, 0.05}

const (
	// leastGain is the share of the objective below which a gain is just the run's own converging.
	leastGain = 1e-4
	// bulk is the share of the evaluations that sizes a limit of zero; the rest may be wild trials.
	bulk = 0.9
)

// NearMiss is a design that beats the result, and breaks a limit slightly.
type NearMiss struct {
	history.Point
	Broken []Limit
}

// nearMisses is empty if the result is infeasible, or if each value is but one random draw.
func nearMisses(h *history.History, result core.Result) []NearMiss {
	if !(result.Violation <= h.Tolerance) || text.Finite(result.FEstimate) {
		return nil
	}
	valued := slices.DeleteFunc(h.Points(), func(p history.Point) bool { return !p.Valued() })
	sizes := limitSizes(h.Model, valued)
	best := make([]NearMiss, len(slightShares))
	for _, p := range valued {
		if !(p.F < result.F-leastGain*math.Abs(result.F)) || !h.OnGrid(p.X) || h.HasFormerLabel(p) {
			continue
		}
		miss, share := NearMiss{Point: p}, 0.0
		for i, limit := range standings(h.Model, p.X, p.Outputs, h.Tolerance, nil) {
			if limit.Violation > 0 {
				miss.Broken, share = append(miss.Broken, limit), max(share, limit.Violation/sizes(i, limit))
			}
		}
		for i, slight := range slightShares {
			if miss.Broken != nil && share <= slight && (best[i].Broken == nil || p.F < best[i].F) {
				best[i] = miss
			}
		}
	}
	best = slices.DeleteFunc(best, func(miss NearMiss) bool { return miss.Broken == nil })
	return slices.CompactFunc(best, func(a, b NearMiss) bool { return a.F == b.F })
}

// limitSizes gives what a violation is measured by: the limit itself, or for a limit of zero, the
// size of the values that the points have had.
func limitSizes(m problem.Model, points []history.Point) func(index int, limit Limit) float64 {
	var values [][]float64
	return func(index int, limit Limit) float64 {
		held := limit.held()
		if size := min(math.Abs(held.Lower), math.Abs(held.Upper)); size > 0 {
			return size
		}
		if values == nil {
			values = sortedSizes(m, points)
		}
		return values[index][int(bulk*float64(len(points)-1))]
	}
}

func sortedSizes(m problem.Model, points []history.Point) (sizes [][]float64) {
	for _, p := range points {
		limits := standings(m, p.X, p.Outputs, 0, nil)
		if sizes == nil {
			sizes = make([][]float64, len(limits))
		}
		for i, limit := range limits {
			sizes[i] = append(sizes[i], math.Abs(limit.value))
		}
	}
	for _, values := range sizes {
		slices.Sort(values)
	}
	return sizes
}

// NearMissRows has a heading as its first row, or is empty.
func (s Summary) NearMissRows() (rows [][]string) {
	const mostNamed = 3
	objective := s.Model.Objective()
	for _, miss := range s.NearMisses {
		var broken []string
		for _, limit := range miss.Broken[:min(len(miss.Broken), mostNamed)] {
			broken = append(broken, fmt.Sprintf("%s %v by %s", limit.Name, limit.held(), withUnit(text.Rounded(limit.Violation, errorDigits), limit.unit)))
		}
		if more := len(miss.Broken) - mostNamed; more > 0 {
			broken = append(broken, fmt.Sprintf("and %d more", more))
		}
		name := "known point"
		if miss.Entry.Number > 0 {
			name = fmt.Sprint("evaluation ", miss.Entry.Number)
		}
		rows = append(rows, []string{name, withUnit(Shown(s.Model.Signed(miss.F)), objective.Unit), strings.Join(broken, ", "), "at " + Assignments(s.Model, miss.X)})
	}
	return headed(rows, "near miss", objective.Name, "breaks", "design")
}
