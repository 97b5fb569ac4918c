package core_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core"
)

var kindsCases = flag.Int("kinds.cases", 40, "the number of random mixtures of the kinds of variable")

// mixture is a random problem with every kind of variable. Its f is a sum of one term for each variable that counts,
// so the least f is zero, and one change at a time leads there.
type mixture struct {
	blackBox
	options core.Options
	terms   []func(float64) float64
}

func (m *mixture) add(start, lower, upper float64, term func(float64) float64) {
	m.x0, m.lower, m.upper, m.terms = append(m.x0, start), append(m.lower, lower), append(m.upper, upper), append(m.terms, term)
}

func (m *mixture) counts(x vec, i int) bool {
	return !slices.ContainsFunc(m.options.Conditions, func(c core.Condition) bool {
		return c.Variable == i && (!m.counts(x, c.Choice) || !slices.Contains(c.Values, x[c.Choice]))
	})
}

func newMixture(random *rand.Rand) *mixture {
	n := 1 + random.IntN(6)
	m := &mixture{options: core.Options{Categorical: make([]bool, n), LogScale: make([]bool, n), Integrality: make([]bool, n), Values: make([][]float64, n)}}
	o := &m.options
	for i := range n {
		size := math.Pow(10, float64(random.IntN(13)-6))
		switch kind := random.IntN(7); kind {
		case 0, 1:
			first, costs := float64(random.IntN(7)-3), random.Perm(1+random.IntN(5))
			o.Categorical[i] = true
			m.add(first, first, first+float64(len(costs)-1), func(x float64) float64 { return float64(costs[int(x-first)]) })
		case 2, 3:
			for value, count := size, 1+random.IntN(9); len(o.Values[i]) < count; value *= 1.05 + 3*random.Float64() {
				o.Values[i] = append(o.Values[i], value)
			}
			best := o.Values[i][random.IntN(len(o.Values[i]))]
			o.LogScale[i] = kind == 3
			m.add(size, -unlimited, unlimited, func(x float64) float64 { return math.Pow(math.Log(x/best), 2) })
		case 4:
			best := size * math.Pow(10, 4*random.Float64()-2)
			o.LogScale[i] = true
			m.add(size, size/1e3, vec{size * 1e3, unlimited}[random.IntN(2)], func(x float64) float64 { return math.Pow(math.Log10(x/best), 2) })
		case 5:
			best := float64(1 + random.IntN(300))
			o.Integrality[i], o.LogScale[i] = true, random.IntN(2) == 0
			m.add(10, 1, 1000, func(x float64) float64 { return math.Pow(math.Log(x/best), 2) })
		default:
			best := size * random.NormFloat64()
			m.add(size, -9*size, 9*size, func(x float64) float64 { return math.Pow((x-best)/size, 2) })
		}
		if choice := random.IntN(n); choice < i && o.Categorical[choice] {
			o.Conditions = append(o.Conditions, core.Condition{Variable: i, Choice: choice, Values: vec{m.lower[choice], m.upper[choice]}[random.IntN(2):]})
		}
	}
	m.f = func(x vec) (sum float64) {
		for i, term := range m.terms {
			if m.counts(x, i) {
				sum += term(x[i])
			}
		}
		return sum
	}
	return m
}

// vary picks the options and the troubles, and reports whether the least f must still be found.
func (m *mixture) vary(random *rand.Rand) (solvable bool) {
	o, exact := &m.options, m.f
	o.Seed, o.BatchSize, o.MaxEvaluations = random.IntN(99), []int{1, 1, 3, 16}[random.IntN(4)], 1500
	o.Asynchronous = random.IntN(3) == 0
	switch random.IntN(10) {
	case 0:
		o.GlobalSearch, o.MaxEvaluations = true, 1+random.IntN(150)
	case 1:
		o.NoModelSearch = true
	case 2:
		o.Stochastic, o.MaxEvaluations = true, 150
		m.f = func(x vec) float64 { return exact(x) + 0.01*chanceAt(x, 0).NormFloat64() }
	case 3:
		o.MaxEvaluations = 300
		m.f = func(x vec) float64 { return vec{exact(x), exact(x), exact(x), failed, 1e30}[chanceAt(x, 0).IntN(5)] }
	case 4:
		o.MaxEvaluations, o.CheapConstraints = 300, random.IntN(2) == 0
		m.limits, m.c = []core.Limits{[]core.Limits{atLeast(0.5), exactly(1), kept(atLeast(0.1)), atMost(-1)}[random.IntN(4)]}, func(x vec) vec { return vec{exact(x)} }
	default:
		return true
	}
	return false
}

func TestRandomMixturesOfKinds(t *testing.T) {
	for seed := range *kindsCases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 7))
			m := newMixture(random)
			solvable := m.vary(random)
			r := m.minimize(t, m.options)
			for _, v := range r.visits {
				for i, value := range v.x {
					listed := m.options.Values[i] == nil || slices.Contains(m.options.Values[i], value)
					if !listed || m.options.Categorical[i] && value != math.Round(value) || !m.counts(v.x, i) && value != m.x0[i] {
						t.Fatalf("evaluated variable %d at %v", i, v.x)
					}
				}
			}
			if solvable {
				r.wantStatus(core.Converged).wantF(1e-8, 0)
			}
		})
	}
}
