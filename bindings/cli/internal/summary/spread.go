package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/bindings/cli/internal/history"
)

const (
	// fewDesigns is the length of the table of a front, unless its ends and its knee are more.
	fewDesigns = 7
	// leastBulge is how far the front must bulge towards the ideal to have a bend, as a share of its extent.
	leastBulge = 0.05
)

// shares puts each objective on a scale from 0, its best on the front, to 1, its worst.
func shares(front []history.Point) [][]float64 {
	all := make([][]float64, len(front))
	for k := range front[0].Objectives {
		best, worst := math.Inf(1), math.Inf(-1)
		for _, p := range front {
			best, worst = min(best, p.Objectives[k]), max(worst, p.Objectives[k])
		}
		for i, p := range front {
			share := 0.0
			if worst > best {
				share = (p.Objectives[k] - best) / (worst - best)
			}
			all[i] = append(all[i], share)
		}
	}
	return all
}

// leastOf indexes the design with the lowest score.
func leastOf(designs [][]float64, score func([]float64) float64) int {
	scores := make([]float64, len(designs))
	for i, design := range designs {
		scores[i] = score(design)
	}
	return floats.MinIdx(scores)
}

// ends indexes the best design in each objective.
func ends(designs [][]float64) []int {
	indexes := make([]int, len(designs[0]))
	for k := range indexes {
		indexes[k] = leastOf(designs, func(design []float64) float64 { return design[k] })
	}
	return indexes
}

// knee indexes the design from which any gain costs more than it gives: the one with the least sum of
// shares. A straight or concave front has none but its ends, and gets the design whose worst share is least.
func knee(designs [][]float64) int {
	bend := leastOf(designs, floats.Sum)
	for _, end := range ends(designs) {
		if floats.Sum(designs[end])-floats.Sum(designs[bend]) < leastBulge {
			return leastOf(designs, floats.Max)
		}
	}
	return bend
}

// spread adds to the chosen designs those that lie farthest from them, and sorts them.
func spread(designs [][]float64, chosen []int) []int {
	chosen = slices.Compact(slices.Sorted(slices.Values(chosen)))
	for len(chosen) < min(fewDesigns, len(designs)) {
		chosen = append(chosen, leastOf(designs, func(design []float64) float64 {
			nearest := math.Inf(1)
			for _, i := range chosen {
				nearest = min(nearest, floats.Distance(design, designs[i], 2))
			}
			return -nearest
		}))
	}
	return slices.Compact(slices.Sorted(slices.Values(chosen)))
}
