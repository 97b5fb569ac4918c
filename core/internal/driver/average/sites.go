package average

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/probe/noise"
)

// site holds draws at points that all but coincide. No error of a model can confuse their mean and scatter.
type site struct {
	// point is the first of them.
	point *eval.Point
	// draws has each function's values.
	draws [][]float64
}

func (s *site) mean(k int) float64 { return stat.Mean(s.draws[k], nil) }

// squares is the sum of those of a function's draws about their mean, with its degrees of freedom.
func (s *site) squares(k int) (sum, freedom float64) {
	freedom = float64(len(s.draws[k]) - 1)
	if freedom < 1 {
		return 0, 0
	}
	return freedom * stat.Variance(s.draws[k], nil), freedom
}

// stdErr is that of the mean of function k. A few draws may agree by chance, so a level is its floor.
func (s *site) stdErr(k int, level float64) float64 {
	sum, freedom := s.squares(k)
	return max(math.Sqrt(sum/max(freedom, 1)), level) / math.Sqrt(float64(len(s.draws[k])))
}

// clearlyBelow reports whether f is lower than at another site: by the means, or where the noise grows
// with f and swamps those, by every draw.
func (s *site) clearlyBelow(other *site, level float64) bool {
	gap := slices.Min(other.draws[0]) - slices.Max(s.draws[0])
	apart := len(s.draws[0]) > 2 && len(other.draws[0]) > 2 && gap > clearDeviations*(slices.Max(s.draws[0])-slices.Min(s.draws[0]))
	return apart && level > gap || other.mean(0)-s.mean(0) > clearDeviations*math.Hypot(s.stdErr(0, level), other.stdErr(0, level))
}

// sites measures each function's noise, and f without a model.
type sites struct {
	scope *eval.Scope
	given []float64
	// all lists them, the latest last, and of says to which a point belongs.
	all []*site
	of  map[*eval.Point]*site
	// near reports whether a site says anything of the noise at the centre.
	near func(x []float64) bool
	// counts is as in [Settings].
	counts bool
	// first is the mean of f at the first site that had one, or NaN.
	first float64
	// tried counts the twins asked for.
	tried int
}

func newSites(scope *eval.Scope, given []float64, counts bool, near func([]float64) bool) *sites {
	s := &sites{scope: scope, given: make([]float64, scope.Functions()), of: map[*eval.Point]*site{}, near: near, counts: counts, first: math.NaN()}
	copy(s.given, given)
	return s
}

// wanted is the number of twins that the next round should hold at least.
func (s *sites) wanted() int { return max(firstTwins-s.tried, 2) }

// add takes a point and new twins of it. A point that was picked for its value is no fair draw, and
// counts only where it has no twin.
func (s *sites) add(point *eval.Point, twins []*eval.Point, fair bool) *site {
	s.tried += len(twins)
	place := s.of[point]
	if place == nil {
		place = &site{point: point, draws: make([][]float64, s.scope.Functions())}
		if fair || len(twins) == 0 {
			twins = append(twins, point)
		}
	}
	s.all = append(slices.DeleteFunc(s.all, func(old *site) bool { return old == place }), place)
	s.of[point] = place
	for _, p := range twins {
		s.of[p] = place
		for k := range place.draws {
			if value := s.scope.Classifier.Value(p, k); !math.IsNaN(value) {
				place.draws[k] = append(place.draws[k], value)
			}
		}
	}
	if math.IsNaN(s.first) && len(place.draws[0]) > 0 {
		s.first = place.mean(0)
	}
	return place
}

// pooled sums the squares of the sites near the centre, and of as many others of the latest as a level needs.
func (s *sites) pooled(k int) (sum, freedom float64) {
	for _, place := range slices.Backward(s.all) {
		if freedom < firstTwins || freedom < pooledTwins && s.near(place.point.X) {
			squares, count := place.squares(k)
			sum, freedom = sum+squares, freedom+count
		}
	}
	return sum, freedom
}

// doubt is the relative standard error of f's level.
func (s *sites) doubt() float64 {
	if s.given[0] > 0 {
		return 0
	}
	_, freedom := s.pooled(0)
	return 1 / math.Sqrt(2*max(freedom, 1))
}

// measured reports whether the level of function k is known. On a grid there may be no twins.
func (s *sites) measured(k int) bool {
	_, freedom := s.pooled(k)
	return s.given[k] > 0 || freedom > 0
}

// level is the standard deviation of function k's noise.
func (s *sites) level(k int) float64 {
	sum, freedom := s.pooled(k)
	if s.given[k] > 0 || freedom == 0 {
		return s.given[k]
	}
	level := math.Sqrt(sum / freedom)
	if k == 0 && s.counts {
		level = max(level, noise.OfRounding(s.grain()))
	}
	return level
}

// grain is the least gap between f's values if it takes only a few, as a count does, or else zero.
func (s *sites) grain() float64 {
	var values []float64
	for _, p := range s.scope.History() {
		if p.HasF() && s.of[p] == nil {
			values = append(values, p.F)
		}
	}
	slices.Sort(values)
	count, least := len(values), math.Inf(1)
	values = slices.Compact(values)
	if len(values) < 2 || 2*len(values) > count {
		return 0
	}
	for j := range values[1:] {
		least = min(least, values[j+1]-values[j])
	}
	return least
}

// best is the site with the least upper bound on f, among those that are sure to meet the constraints, or nil.
func (s *sites) best(levels []float64) (best *site) {
	least := math.Inf(1)
	for _, place := range s.all {
		if !s.feasible(place, levels) {
			continue
		}
		if bound := place.mean(0) + ConfidentDeviations*place.stdErr(0, levels[0]); bound < least {
			best, least = place, bound
		}
	}
	return best
}

func (s *sites) feasible(place *site, levels []float64) bool {
	if len(place.draws[0]) == 0 || !place.point.HasF() || !s.scope.Feasible(place.point) || !s.scope.Admits(place.point) {
		return false
	}
	for i, limits := range s.scope.Limits {
		if k := i + 1; levels[k] > 0 {
			margin := ConfidentDeviations * place.stdErr(k, levels[k])
			if !(max(math.Abs(limits.Excess(place.mean(k)+margin)), math.Abs(limits.Excess(place.mean(k)-margin))) <= s.scope.Tolerance) {
				return false
			}
		}
	}
	return true
}
