package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/space"
)

// begin enters the region and lays out the first points. Nothing that is asked for depends on the number of
// objectives until a value has arrived.
func (s *Search) begin() {
	region := s.scope.Region
	s.units = space.NewUnits(region, s.Local.Start, s.Local.Scale)
	start, inside := s.units.Enter(s.Local.Start, s.scope.Tolerance)
	if !inside {
		s.scope.Evaluate(start)
		end(method.Inconsistent)
	}
	s.start = region.Clip(start)
	s.sampler = sample.New(region, start, start, s.units.Sizes(), s.random)
	s.axes = surrogate.AxesOf(region, s.sampler.Spans(), actsByRatio)
	places := &places{scope: s.scope, axes: s.axes}
	s.near, s.wide = newModels(places, s.sentinels, min(nearPoints*(len(start)+2), s.axes.MostPoints())), newModels(places, s.sentinels, 0)
	s.design, s.patience = s.firstPoints(), len(s.scope.History())+patienceSimplices*(len(start)+1)
}

// actsByRatio has a positive variable modelled by its logarithm if its bounds are far apart, as sizes tend to be.
func actsByRatio(_ int, ratio float64) bool {
	return leastLogRatio <= ratio && ratio <= greatestLogRatio
}

// firstPoints are the start and a step along each variable, unless enough points are known for a linear model.
func (s *Search) firstPoints() [][]float64 {
	xs, region := [][]float64{s.start}, s.scope.Region
	if len(s.scope.History()) > len(s.start) {
		return xs
	}
	for i, a := range s.axes {
		x, length := slices.Clone(s.start), firstStep*s.Local.InitialRadius
		if a.Moved(x[i], length) > region.Upper[i] && region.Upper[i]-x[i] < x[i]-region.Lower[i] {
			length = -length
		}
		x[i] = a.Moved(x[i], length)
		if region.OnGrid(i) && region.Grid[i].Nearest(x[i]) == s.start[i] {
			x[i] = region.Grid[i].Next(s.start[i], math.Copysign(1, length))
		}
		xs = append(xs, x)
	}
	return xs
}

func (s *Search) fromDesign() *trial {
	for len(s.design) > 0 {
		x := s.enter(s.design[0])
		s.design = s.design[1:]
		if s.isNew(x) {
			return &trial{x: x}
		}
	}
	return nil
}

// atRandom serves where the models offer nothing: points all over the box, and as many around the start.
func (s *Search) atRandom() *trial {
	for range mostDraws {
		x := s.sampler.Far(nil)
		if s.random.IntN(2) == 0 {
			x = s.sampler.Near(s.start, 1/lengthRange, 1)
		}
		if s.isNew(x) {
			return &trial{x: x}
		}
	}
	return nil
}

// seekFeasible lets a local solve look for a first feasible point, when the models have been slow to find one.
func (s *Search) seekFeasible() {
	if len(s.scope.History()) < s.patience || s.hasFeasible() {
		return
	}
	from := s.nearestMiss()
	if !device.FeasibleDescent.On() || !s.scope.Workable(from) {
		return
	}
	settings, scope := s.Local, s.scope.Child()
	settings.Start, settings.Seed = slices.Clone(from.X), s.random.Uint64()
	settings.Observe = func(step method.Step) bool {
		s.report(step)
		return !s.hasFeasible()
	}
	local.New(scope, settings).Run()
	s.learn()
	s.patience = len(s.scope.History()) + patienceSimplices*(len(s.start)+1)
}

func (s *Search) hasFeasible() bool {
	best := s.scope.Best()
	return best != nil && best.HasF() && s.scope.Admits(best) && s.scope.Feasible(best)
}

// nearestMiss is the point to go on from while there is no front: the one that is nearest to being feasible and
// of interest. Each excess counts in its own usual size.
func (s *Search) nearestMiss() *eval.Point {
	history := s.scope.History()
	points := append(slices.Clone(history[max(len(history)-mostMarks, 0):]), s.scope.Best())
	misses := make([]float64, len(points))
	add := func(excess func(*eval.Point) float64) {
		excesses := make([]float64, len(points))
		for j, p := range points {
			if excess := excess(p); excess > 0 {
				excesses[j] = excess
			}
		}
		if positive := slices.DeleteFunc(slices.Clone(excesses), func(e float64) bool { return e == 0 }); len(positive) > 0 {
			floats.AddScaled(misses, 1/dense.Median(positive), excesses)
		}
	}
	for i, limits := range s.scope.Limits {
		add(func(p *eval.Point) float64 { return math.Abs(limits.Excess(p.C[i])) })
	}
	for k, worst := range s.Worst {
		add(func(p *eval.Point) float64 {
			if !p.HasF() {
				return 0
			}
			return p.Objectives[k] - worst
		})
	}
	for j, p := range points {
		if !s.scope.Workable(p) {
			misses[j] = math.Inf(1)
		}
	}
	return points[floats.MinIdx(misses)]
}
