package front

import (
	"cmp"
	"slices"

	"fdfs/core/internal/eval"
)

// archive holds the feasible points of a scope that no other beats.
type archive struct {
	scope *eval.Scope
	// members are in the order of their objectives.
	members []*eval.Point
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
		if whole && a.scope.Admits(p) && a.scope.Feasible(p) {
			a.add(p)
		}
		return whole
	})
	return a.members
}

func (a *archive) add(p *eval.Point) {
	place, _ := slices.BinarySearchFunc(a.members, p, func(q, p *eval.Point) int {
		return cmp.Or(slices.Compare(q.Objectives, p.Objectives), cmp.Compare(q.Index, p.Index))
	})
	// In this order, a point can be beaten only by an earlier one.
	for _, q := range slices.Backward(a.members[:place]) {
		if beats(q.Objectives, p.Objectives) {
			return
		}
	}
	later := slices.DeleteFunc(a.members[place:], func(q *eval.Point) bool { return beats(p.Objectives, q.Objectives) })
	a.members = slices.Insert(a.members[:place+len(later)], place, p)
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

// beats is Pareto dominance.
func beats(f, g []float64) bool { return covers(f, g) && !slices.Equal(f, g) }
