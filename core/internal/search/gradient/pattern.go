package gradient

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/model/secant"
	"fdfs/core/internal/space"
)

// interactions finds which variables meet in the Hessian of the wide outputs' Lagrangian. One mixed difference tests
// two whole sets, and bisection leads to a pair. That is too dear for each entry, but the variables of a mesh, a
// time series or a list of like parts are numbered in order. So a pair stands for all that lie as far apart in
// the numbering, unless one of the two meets many.
type interactions struct {
	models  *models
	local   *space.Local
	steps   []float64
	weights []float64
	// least is the smallest mixed difference of one pair that matters.
	least float64

	pairs [][2]int
	hubs  []int
}

// probePattern spends less than a gradient. The pattern is empty if the Hessian is dense, or the workers would be idle.
func (m *models) probePattern() secant.Pattern {
	r, n := m.region, len(m.unit)
	if r.Scope.BatchSize > mostProbingBatch || r.Scope.Remaining() < probingRoom*n || r.Noise.Any() || !device.Interactions.On() {
		return secant.Pattern{}
	}
	t := &interactions{models: m, local: r.Local(), steps: axisSteps(r.Local(), probeLength), weights: m.weights()}
	t.least = max(weakCoupling*m.pairs.Scale()*probeLength*probeLength, probeRounding*math.Abs(t.value(nil)))
	var free []int
	for _, i := range r.Random.Perm(n) {
		t.steps[i] *= (1 + r.Random.Float64()) / 2
		if math.Abs(t.steps[i]) > probeLength/4 {
			free = append(free, i)
		}
	}
	if len(free) < 4*probedAtOnce {
		return secant.Pattern{}
	}
	// In a dense Hessian only what stands out counts.
	t.least = max(t.least, outstanding*min(math.Abs(t.mixed(free[:1], free[1:2])), math.Abs(t.mixed(free[2:3], free[3:4]))))
	for end, clean := r.Scope.Spent()+n, 0; clean < cleanTests && r.Scope.Spent() < end; {
		r.Random.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
		found := t.findPair(free)
		clean++
		if found {
			clean = 0
		}
	}
	return t.pattern(n)
}

func (t *interactions) value(variables []int) float64 { return t.values(variables)[0] }

// values are the Lagrangian's with each set of variables moved, or NaN if one cannot be.
func (t *interactions) values(sets ...[]int) []float64 {
	var xs [][]float64
	for _, set := range sets {
		x := moved(t.local, t.steps, set)
		if x == nil {
			return slices.Repeat([]float64{math.NaN()}, len(sets))
		}
		xs = append(xs, x)
	}
	var values []float64
	for _, p := range t.models.region.Scope.Evaluate(xs...) {
		values = append(values, t.models.WideSum(t.models.outputs(p), t.weights))
	}
	return values
}

// mixed is the sum of the Hessian's entries between two sets, each times its two steps.
func (t *interactions) mixed(a, b []int) float64 {
	v := t.values(nil, a, b, slices.Concat(a, b))
	return v[0] - v[1] - v[2] + v[3]
}

// findPair tests the first few variables against all that are not known to meet them, and reports whether that
// led to a new pair.
func (t *interactions) findPair(free []int) bool {
	free = slices.DeleteFunc(slices.Clone(free), func(i int) bool { return slices.Contains(t.hubs, i) })
	a := slices.Clone(free[:probedAtOnce])
	b := slices.DeleteFunc(free[probedAtOnce:], func(j int) bool {
		return slices.ContainsFunc(a, func(i int) bool { return t.known(i, j) })
	})
	sets, total := [2][]int{a, b}, t.mixed(a, b)
	for side := range sets {
		for len(sets[side]) > 1 && math.Abs(total) > t.least {
			whole := sets[side]
			sets[side] = whole[:len(whole)/2]
			if part := t.mixed(sets[0], sets[1]); math.Abs(part) >= math.Abs(total-part) {
				total = part
			} else {
				sets[side], total = whole[len(whole)/2:], total-part
			}
		}
	}
	if !(math.Abs(total) > t.least) {
		return false
	}
	hub := sets[1][0]
	if earlier := slices.IndexFunc(t.pairs, func(pair [2]int) bool { return pair[1] == hub }); earlier >= 0 {
		t.pairs, t.hubs = slices.Delete(t.pairs, earlier, earlier+1), append(t.hubs, hub)
	} else {
		t.pairs = append(t.pairs, [2]int{sets[0][0], hub})
	}
	return true
}

func (t *interactions) known(i, j int) bool {
	return slices.Contains(t.hubs, i) || slices.Contains(t.hubs, j) ||
		slices.ContainsFunc(t.pairs, func(pair [2]int) bool { return pair[0]-pair[1] == i-j || pair[0]-pair[1] == j-i })
}

func (t *interactions) pattern(n int) secant.Pattern {
	pattern, region := make(secant.Pattern, n), t.local.Region
	for i := range n {
		for j := i + 1; j < n; j++ {
			if t.known(i, j) && region.Width(i) > 0 && region.Width(j) > 0 {
				pattern[i] = append(pattern[i], j)
			}
		}
	}
	return pattern
}
