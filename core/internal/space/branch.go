package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// A value within this share of a step of the grid is on it.
	onGrid = 1e-7
	// Entering the region may solve this many relaxations, and as many more for each variable.
	enterNodes, enterNodesPerVariable = 300, 20
	// Any grid point will do for that, if it is within this share of the least distance.
	enterSlack = 0.1
	// Up to this many variables there is time for every node.
	mostBranched = 12
	// Beyond them, branchingWork bounds the relaxations, each at the cube of the variables.
	branchingWork = 600_000
	// leastNodes is the number of relaxations that is always allowed, and serves a few grid variables among many others.
	leastNodes = 8
)

// Relaxed is the best point of a box when the grid is ignored. Lower costs are better.
type Relaxed struct {
	X    []float64
	Cost float64
}

// Branching is a branch and bound over the grid. The relaxations need not be exact, nor their
// costs true bounds; then it is a heuristic.
type Branching struct {
	// Relax solves a box from a guess. It reports whether the box holds a point.
	Relax func(box *Region, guess []float64) (Relaxed, bool)
	// Cost is that of one point, as Relax would give it.
	Cost func(x []float64) float64
	// Barred is optional, and rules out the grid values of x.
	Barred func(x []float64) bool
	// Unit orders the variables: those whose steps are longest in it are decided first.
	Unit []float64
	// Bar is the cost to beat. A point must beat the last by the share Slack of its cost.
	Bar, Slack float64
	// Nodes limits the calls of Relax.
	Nodes int
}

// node is a box that is yet to be solved, with the solution of the box that it was cut from.
type node struct {
	box    *Region
	parent Relaxed
}

// affordableNodes is the number of relaxations for which there is time at each step.
func (r *Region) affordableNodes() int {
	n := len(r.Lower)
	return max(branchingWork/(n*n*n), leastNodes)
}

// Branches reports whether those are enough to reach a grid point by branching.
func (r *Region) Branches() bool {
	depth := 1
	for i := range r.Grid {
		if r.OnGrid(i) && r.Width(i) > 0 {
			depth++
		}
	}
	return depth < r.affordableNodes()
}

// Solve returns the best grid point that it finds in a region, if any. Where there is no time for all the nodes, it
// rounds first, and branches only if that can still reach a grid point.
func (b Branching) Solve(r *Region, guess []float64) (best Relaxed, found bool) {
	if len(guess) <= mostBranched {
		return b.branch(r, guess)
	}
	best, found = b.round(r, guess)
	if !r.Branches() {
		return best, found
	}
	if found {
		b.Bar = best.Cost - b.Slack*math.Abs(best.Cost)
	}
	b.Nodes = min(b.Nodes, r.affordableNodes())
	if better, branched := b.branch(r, guess); branched {
		return better, true
	}
	return best, found
}

// branch takes the most promising box, and dives from there to a grid point.
func (b Branching) branch(r *Region, guess []float64) (best Relaxed, found bool) {
	open := []node{{r.Narrowed(r.Lower, r.Upper), Relaxed{guess, math.Inf(-1)}}}
	for len(open) > 0 && b.Nodes > 0 {
		next := 0
		for j := range open {
			if open[j].parent.Cost <= open[next].parent.Cost {
				next = j
			}
		}
		dive := open[next]
		open = slices.Delete(open, next, next+1)
		for dive.parent.Cost < b.Bar && b.Nodes > 0 {
			b.Nodes--
			relaxed, inhabited := b.Relax(dive.box, dive.parent.X)
			if !inhabited || !(relaxed.Cost < b.Bar) {
				break
			}
			i, leaf := b.choose(r, dive.box, relaxed.X)
			if leaf {
				best, found, b.Bar = Relaxed{r.Clip(relaxed.X), relaxed.Cost}, true, relaxed.Cost-b.Slack*math.Abs(relaxed.Cost)
			}
			if i < 0 {
				break
			}
			boxes := r.split(dive.box, i, relaxed.X[i])
			for _, box := range boxes[1:] {
				open = append(open, node{box, relaxed})
			}
			dive = node{boxes[0], relaxed}
		}
	}
	return best, found
}

// choose returns the variable on which to split a box, or -1, and whether x is an acceptable grid point.
func (b Branching) choose(r, box *Region, x []float64) (chosen int, leaf bool) {
	coarsest := func(eligible func(i int) bool) int {
		chosen := -1
		for i, step := range r.Grid {
			if step.Size > 0 && box.Width(i) > 0 && eligible(i) && (chosen < 0 || step.Gap(x[i])/b.Unit[i] > r.Grid[chosen].Gap(x[chosen])/b.Unit[chosen]) {
				chosen = i
			}
		}
		return chosen
	}
	chosen = coarsest(func(i int) bool { return math.Abs(x[i]-r.Grid[i].Nearest(x[i])) > onGrid*r.Grid[i].Size })
	if chosen < 0 && b.Barred != nil && b.Barred(r.Clip(slices.Clone(x))) {
		return coarsest(func(int) bool { return true }), false
	}
	return chosen, chosen < 0
}

// split cuts a box at the grid value of variable i nearest to x: that value first, then the far
// side, then the side on which x lies.
func (r *Region) split(box *Region, i int, x float64) (boxes []*Region) {
	step := r.Grid[i]
	value := min(max(step.Nearest(x), box.Lower[i]), box.Upper[i])
	ranges := [][2]float64{{value, value}, {box.Lower[i], step.Next(value, -1)}, {step.Next(value, 1), box.Upper[i]}}
	if x < value {
		ranges[1], ranges[2] = ranges[2], ranges[1]
	}
	for j, bounds := range ranges {
		// Beyond the digits of a float, a step changes nothing.
		if j == 0 || bounds[0] <= bounds[1] && (bounds[0] > value || bounds[1] < value) {
			part := box.Narrowed(box.Lower, box.Upper)
			part.Lower[i], part.Upper[i] = bounds[0], bounds[1]
			boxes = append(boxes, part)
		}
	}
	return boxes
}

// enterGrid moves x, in place, to a near grid point that meets the linear constraints. It reports
// whether it found one.
func (r *Region) enterGrid(x, unit []float64, strict bool) bool {
	if r.Conditions != nil {
		return r.enterUnderConditions(x, unit, strict)
	}
	target := slices.Clone(x)
	rounded := r.Clip(slices.Clone(x))
	r.Holding(rounded).enter(rounded, unit, strict)
	if r.meets(rounded, unit) {
		copy(x, rounded)
		return true
	}
	distance := func(y []float64) float64 {
		move := floats.SubTo(make([]float64, len(y)), y, target)
		return floats.Norm(floats.DivTo(move, move, unit), 2)
	}
	search := Branching{
		Unit: unit, Bar: math.Inf(1), Slack: enterSlack, Nodes: enterNodes + enterNodesPerVariable*len(x), Cost: distance,
		Relax: func(box *Region, _ []float64) (Relaxed, bool) {
			y, inside := box.Enter(slices.Clone(target), unit)
			return Relaxed{y, distance(y)}, inside
		},
	}
	nearest, found := search.Solve(r, target)
	if !found && len(x) > mostBranched {
		search.Slack = 1 // any point will do now
		nearest, found = search.branch(r, target)
	}
	if found {
		r.Holding(nearest.X).enter(nearest.X, unit, strict)
		copy(x, nearest.X)
	}
	r.Clip(x)
	return found && r.meets(x, unit)
}
