package front

import (
	"cmp"
	"slices"

	"fdfs/core/internal/eval"
)

// archive holds the feasible points of a scope, within the worst values, that no other beats.
type archive struct {
	scope *eval.Scope
	worst []float64
	// distinct says that it keeps only the first of the points with equal objectives.
	distinct bool
	// members are in the order of their objectives. Those lie in values too, point after point, where they are quick to scan.
	members []*eval.Point
	values  []float64
	// seen counts the points of the history that it has looked at. Those in lacking may yet be told their values.
	seen    int
	lacking []*eval.Point
}

// points must not be changed, and hold until the history grows.
func (a *archive) points() []*eval.Point {
	history := a.scope.History()
	a.lacking, a.seen = append(a.lacking, history[a.seen:]...), len(history)
	a.lacking = slices.DeleteFunc(a.lacking, func(p *eval.Point) bool {
		whole := p.HasF() && p.HasC()
		if whole && a.scope.Admits(p) && a.scope.Feasible(p) && covers(p.Objectives, a.worst) {
			a.add(p)
		}
		return whole
	})
	return a.members
}

// objectives are those of member j.
func (a *archive) objectives(j int) []float64 { return a.values[j*len(a.worst):][:len(a.worst)] }

func (a *archive) add(p *eval.Point) {
	f := p.Objectives
	place, _ := slices.BinarySearchFunc(a.members, p, func(q, p *eval.Point) int {
		return cmp.Or(slices.Compare(q.Objectives, p.Objectives), cmp.Compare(q.Index, p.Index))
	})
	// In this order, a point can be beaten only by an earlier one.
	for j := place - 1; j >= 0; j-- {
		if g := a.objectives(j); covers(g, f) && (a.distinct || !slices.Equal(f, g)) {
			return
		}
	}
	for j := len(a.members) - 1; j >= place; j-- {
		if g := a.objectives(j); covers(f, g) && !slices.Equal(f, g) {
			a.remove(j)
		}
	}
	a.members, a.values = slices.Insert(a.members, place, p), slices.Insert(a.values, place*len(f), f...)
}

func (a *archive) remove(j int) {
	size := len(a.worst)
	a.members, a.values = slices.Delete(a.members, j, j+1), slices.Delete(a.values, j*size, (j+1)*size)
}

// extremes indexes the members at which objective k is least and greatest. There must be one.
func (a *archive) extremes(k int) (least, greatest int) {
	size := len(a.worst)
	low, high := a.values[k], a.values[k]
	for j := range a.members {
		if value := a.values[j*size+k]; value < low {
			least, low = j, value
		} else if value > high {
			greatest, high = j, value
		}
	}
	return least, greatest
}

// dropSentinels removes the members that hold one, which would be an objective's greatest value.
func (a *archive) dropSentinels(sentinels *eval.Sentinels) {
	for k := 0; k < len(a.worst) && len(a.members) > 0; {
		if _, j := a.extremes(k); sentinels.Spoil(a.members[j]) {
			a.remove(j)
		} else {
			k++
		}
	}
}

// covers reports whether f is nowhere worse than g.
func covers(f, g []float64) bool {
	for k := range f {
		if f[k] > g[k] {
			return false
		}
	}
	return true
}
