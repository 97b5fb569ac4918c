package driver

import (
	"math"
	"slices"

	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
)

// basins remembers where descents have ended or been left.
type basins struct {
	run *run
	// bottoms is sorted, the best first.
	bottoms []bottom
}

// bottom is the best point known in a basin.
type bottom struct {
	*eval.Point
	// width is the distance within which another point is the same solution.
	width float64
	// certified is a point of the basin for which a frame vouches, or nil.
	certified *eval.Point
	// paused is the descent that could go on from here, or nil.
	paused *descent.Descent
}

// enter takes a descent that has ended or is left for now.
func (b *basins) enter(a *descent.Descent) {
	b.leave(a)
	found := bottom{Point: a.Best(), width: sameSolution}
	if found.Point == nil || !b.run.scope.Admits(found.Point) {
		return
	}
	if a.Certified() {
		found.certified = found.Point
	}
	if a.Outcome.Ending == method.NoiseFloor {
		frame := dense.Along(found.X, a.FrameSize()/math.Sqrt(float64(len(found.X))), a.Outcome.Frame.Unit)
		found.width = max(found.width, framesPerSolution*b.run.sampler().Distance(found.X, frame))
	}
	if a.Paused() {
		found.paused = a
	}
	b.bottoms = slices.DeleteFunc(b.bottoms, func(old bottom) bool {
		same := b.run.sampler().Distance(old.X, found.X) <= max(old.width, found.width)
		if same {
			found = b.merge(found, old) // on a tie the newer descent goes on
		}
		return same
	})
	place := slices.IndexFunc(b.bottoms, func(old bottom) bool { return b.run.scope.Better(found.Point, old.Point) })
	if place < 0 {
		place = len(b.bottoms)
	}
	b.bottoms = slices.Insert(b.bottoms, place, found)
	b.trim()
}

// leave forgets where a descent was paused before.
func (b *basins) leave(a *descent.Descent) {
	b.bottoms = slices.DeleteFunc(b.bottoms, func(old bottom) bool { return old.paused == a && old.certified == nil })
	for i, old := range b.bottoms {
		if old.paused == a {
			b.bottoms[i].paused = nil
		}
	}
}

func (b *basins) merge(better, worse bottom) bottom {
	if b.run.scope.Better(worse.Point, better.Point) {
		better, worse = worse, better
	}
	if worse.paused != nil {
		worse.paused.Close()
	}
	if worse.certified != nil && b.run.scope.Better(worse.certified, better.certified) {
		better.certified = worse.certified
	}
	return better
}

// trim closes all but the best few of the paused descents, since each holds its models.
func (b *basins) trim() {
	count := 0
	for i, old := range b.bottoms {
		if old.paused != nil {
			count++
		}
		if old.paused != nil && count > mostPaused {
			old.paused.Close()
			b.bottoms[i].paused = nil
		}
	}
}

// attracts reports whether a descent heads for a better point that another has found.
func (b *basins) attracts(a *descent.Descent) bool {
	p := a.Centre()
	reach := attraction * math.Sqrt(float64(len(p.X)))
	return slices.ContainsFunc(b.bottoms, func(old bottom) bool {
		distance := b.run.sampler().Distance(old.X, p.X)
		return distance < reach && distance < approachShare*b.run.sampler().Distance(old.X, a.Start) &&
			old.paused != a && b.run.scope.Better(old.Point, a.Best()) && b.run.scope.Feasible(old.Point)
	})
}

// certifies reports whether a better solution lies within a distance of p.
func (b *basins) certifies(p *eval.Point, distance float64) bool {
	return slices.ContainsFunc(b.bottoms, func(old bottom) bool {
		return old.certified != nil && b.run.sampler().Distance(old.X, p.X) < distance && b.run.scope.Better(old.Point, p)
	})
}

// unfinished is the best descent that was left in a basin without a solution, or nil.
func (b *basins) unfinished() *descent.Descent {
	for _, old := range b.bottoms {
		if old.paused != nil && old.paused.Paused() && old.certified == nil {
			return old.paused
		}
	}
	return nil
}

// contenders returns the best point and the next best bottoms, some distance apart.
func (b *basins) contenders(apart float64, most int) []*eval.Point {
	points := []*eval.Point{b.run.scope.Best()}
	for _, old := range b.bottoms {
		near := func(p *eval.Point) bool { return b.run.sampler().Distance(p.X, old.X) < apart }
		if len(points) < most && b.run.scope.Feasible(old.Point) && !slices.ContainsFunc(points, near) {
			points = append(points, old.Point)
		}
	}
	return points
}

func (b *basins) solutions() (points []*eval.Point) {
	for _, old := range b.bottoms {
		if old.certified != nil {
			points = append(points, old.certified)
		}
	}
	slices.SortStableFunc(points, func(p, q *eval.Point) int {
		if b.run.scope.Better(p, q) {
			return -1
		}
		return 1
	})
	return points
}
