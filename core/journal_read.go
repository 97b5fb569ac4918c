package core

import (
	"crypto/sha256"
	"fmt"
	"math"

	"fdfs/core/internal/eval/journal"
)

// ReadJournal gives the evaluated points of a journal in the order of their first records, each with
// the latest of its values, and NaN for any that it lacks. Points that a run was given as known are
// left out. The values stand in the order of the names that [ReadJournalHeader] gives.
//
// It takes no lock and changes nothing, so it works during a run. A file that is missing, empty, or
// ends within its header has no points.
func ReadJournal(path string) ([]Known, error) {
	header, entries, err := journal.ReadEntries(path)
	var points []Known
	indexOf := map[[sha256.Size]byte]int{}
	for _, entry := range entries {
		if entry.Known {
			continue
		}
		key := sha256.Sum256(fmt.Append(nil, entry.X))
		if _, seen := indexOf[key]; !seen {
			indexOf[key] = len(points)
			points = append(points, Known{X: entry.X, F: math.NaN(), C: blank(header.Constraints), Residuals: blank(header.Residuals)})
			if header.Objectives > 0 {
				points[len(points)-1].Objectives = blank(header.Objectives)
			}
		}
		point := &points[indexOf[key]]
		if entry.HasF && header.Objectives > 0 {
			point.Objectives = entry.Objectives
		} else if entry.HasF {
			point.F, point.Residuals = entry.F, entry.Residuals
		}
		if entry.C != nil {
			point.C = entry.C
		}
	}
	return points, journalError(err)
}
