package core_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
)

// hangingChain has links of at most unit length between two hooks, and the least potential energy. Every link is taut.
func hangingChain(joints int, link core.Limits) blackBox {
	span := 0.6 * float64(joints+1)
	box := blackBox{limits: slices.Repeat([]core.Limits{link}, joints+1)}
	for j := range joints {
		box.x0 = append(box.x0, 0.6*float64(j+1), -0.1*float64(min(j+1, joints-j)))
	}
	box.f = func(x vec) (energy float64) {
		for j := range joints {
			energy += x[2*j+1]
		}
		return energy
	}
	box.c = func(x vec) (c vec) {
		x = slices.Concat(vec{0, 0}, x, vec{span, 0})
		for j := 2; j < len(x); j += 2 {
			c = append(c, math.Pow(x[j]-x[j-2], 2)+math.Pow(x[j+1]-x[j-1], 2))
		}
		return c
	}
	return box
}

// chainEnergy is the least: the links' slopes rise by equal amounts, which bisection finds.
func chainEnergy(joints int) (energy float64) {
	for low, high := 0.0, 10.0; high-low > 1e-13; {
		rise, x, y := (low+high)/2, 0.0, 0.0
		energy = 0
		for j := range joints + 1 {
			sin, cos := math.Sincos(math.Atan(rise * (float64(j) - float64(joints)/2)))
			x, y = x+cos, y+sin
			energy += y
		}
		if x > 0.6*float64(joints+1) {
			low = rise
		} else {
			high = rise
		}
	}
	return energy
}

// sharedLoads is a weight under limits on weighted means of reciprocals, each of which has every variable. The
// limits are set so that all hold with equality at the minimum, where every variable and f are one.
func sharedLoads(n, m int) blackBox {
	share := func(k, i int) float64 {
		return 1 + 0.9*math.Cos(2*math.Pi*(float64(k)/float64(m)+float64(i*(1+i%3))/float64(n)))
	}
	box := blackBox{x0: slices.Repeat(vec{2}, n), lower: slices.Repeat(vec{0.1}, n), upper: slices.Repeat(vec{10}, n)}
	box.f = func(x vec) (f float64) {
		for _, value := range x {
			f += value / float64(n)
		}
		return f
	}
	box.c = func(x vec) vec {
		c := make(vec, m)
		for k := range c {
			for i, value := range x {
				c[k] += share(k, i) * (1/value - 1) / float64(n)
			}
		}
		return c
	}
	box.limits = slices.Repeat([]core.Limits{{Lower: math.Inf(-1)}}, m)
	return box
}

func (b blackBox) run(t *testing.T, options core.Options) core.Result {
	t.Helper()
	functions := core.Functions{Objective: b.f}
	if b.c != nil {
		functions.Constraints = func(x, c vec) { copy(c, b.c(x)) }
	}
	result, err := core.Minimize(b.problem(), functions, options)
	journalMust(t, err)
	return result
}

func TestSparseConstraintsCostFewGradients(t *testing.T) {
	cord, rod := core.Limits{Lower: math.Inf(-1), Upper: 1}, core.Limits{Lower: 1, Upper: 1}
	for joints, links := range map[int][]core.Limits{31: {cord, rod}, 80: {cord}} {
		for _, link := range links {
			best := chainEnergy(joints)
			r := hangingChain(joints, link).run(t, core.Options{MaxEvaluations: 2*joints + 60})
			if r.Violation > 1e-8 || math.Abs(r.F/best-1) > 1e-6 {
				t.Errorf("%d joints, links %v: f is %g with a violation of %g; want %g", joints, link, r.F, r.Violation, best)
			}
		}
	}
}

// membrane is the energy of one on a square mesh, held at its rim, whose minimum is zero at the given shape.
func membrane(side int, shape func(i int) float64) blackBox {
	return blackBox{x0: make(vec, side*side), f: func(x vec) (f float64) {
		at := func(row, column int) float64 {
			if min(row, column) < 0 || max(row, column) == side {
				return 0
			}
			return x[row*side+column] - shape(row*side+column)
		}
		for row := range side + 1 {
			for column := range side {
				f += math.Pow(at(row, column)-at(row-1, column), 2) + math.Pow(at(column, row)-at(column, row-1), 2)
			}
		}
		return f
	}}
}

func TestASparseQuadraticCostsFewGradients(t *testing.T) {
	const side = 13
	box := membrane(side, func(i int) float64 { return 2 + math.Sin(float64(i*i)) })
	if r := box.run(t, core.Options{MaxEvaluations: 7 * side * side}); r.F > 1e-4 {
		t.Errorf("seven gradients led from %g to %g", box.f(box.x0), r.F)
	}
}

func TestAMembraneOfIntegers(t *testing.T) {
	const side = 13
	box := membrane(side, func(i int) float64 { return float64(i*i%23 - 11) })
	r := box.run(t, core.Options{MaxEvaluations: 10 * side * side, Integrality: slices.Repeat([]bool{true}, side*side)})
	if r.F > 0.01*box.f(box.x0) {
		t.Errorf("it went from %g to %g", box.f(box.x0), r.F)
	}
}

func TestTheNeighboursShowTheCurvatureOfIntegers(t *testing.T) {
	const n = 70
	for coupling, budget := range map[float64]int{0: 2*n + 20, 1: 7 * n} {
		box := blackBox{x0: make(vec, n), f: func(x vec) (f float64) {
			before := 0.0
			for i, value := range x {
				miss := value - float64(i*i%17-8)
				f, before = f+float64(1+i%9)*miss*miss+coupling*math.Pow(miss-before, 2), miss
			}
			return f
		}}
		if r := box.run(t, core.Options{MaxEvaluations: budget, Integrality: slices.Repeat([]bool{true}, n)}); r.F != 0 {
			t.Errorf("with a coupling of %g, %d evaluations led to %g", coupling, budget, r.F)
		}
	}
}

func TestOneJacobianServesADenseFit(t *testing.T) {
	const n = 151
	random := rand.New(rand.NewPCG(1, 0))
	inputs, truth := make([]vec, 2*n), make(vec, n)
	for i := range truth {
		truth[i] = 2*random.Float64() - 1
		for k := range inputs {
			inputs[k] = append(inputs[k], random.NormFloat64()/math.Sqrt(n))
		}
	}
	count, solvedAt := 0, math.MaxInt
	_, err := core.Minimize(core.Problem{X0: make(vec, n), Residuals: 2 * n}, core.Functions{Residuals: func(x, r vec) {
		for k, input := range inputs {
			r[k] = math.Tanh(floats.Dot(input, x)) - math.Tanh(floats.Dot(input, truth))
		}
		if count++; floats.Dot(r, r) < 1e-7 {
			solvedAt = min(solvedAt, count)
		}
	}}, core.Options{MaxEvaluations: 3 * n})
	journalMust(t, err)
	if solvedAt > n+25 {
		t.Errorf("it took %d evaluations", solvedAt)
	}
}

func TestResidualsInManyVariables(t *testing.T) {
	const n = 160
	r, err := core.Minimize(core.Problem{X0: slices.Repeat(vec{-1}, n), Residuals: n}, core.Functions{Residuals: func(x, r vec) {
		x = slices.Concat(vec{0}, x, vec{0})
		for i := range r {
			r[i] = (3-2*x[i+1])*x[i+1] - x[i] - 2*x[i+2] + 1 // Broyden's tridiagonal system
		}
	}}, core.Options{MaxEvaluations: 2 * n})
	journalMust(t, err)
	if r.F > 1e-10 {
		t.Errorf("the sum of squares is %g", r.F)
	}
}

func TestABudgetEndsAtAFeasiblePoint(t *testing.T) {
	for _, c := range []struct {
		n, m, budget int
		most         float64
	}{{8, 4, 30, 1.1}, {20, 10, 70, 1.1}, {160, 30, 700, 1.02}} {
		if r := sharedLoads(c.n, c.m).run(t, core.Options{MaxEvaluations: c.budget}); r.Violation > 1e-8 || r.F > c.most {
			t.Errorf("%+v: f is %g with a violation of %g", c, r.F, r.Violation)
		}
	}
}

func TestAFeasiblePointFollowsTheCentre(t *testing.T) {
	const joints = 10
	box, best := hangingChain(joints, core.Limits{Lower: math.Inf(-1), Upper: 1}), chainEnergy(joints)
	held, count, f := 0.0, 0, box.f
	box.f = func(x vec) float64 {
		count++
		if count <= 120 && slices.Max(box.c(x)) <= 1 {
			held = min(held, f(x))
		}
		return f(x)
	}
	box.run(t, core.Options{MaxEvaluations: 160})
	if held > 0.7*best {
		t.Errorf("after 120 evaluations the run held %g; the least is %g", held, best)
	}
}

// slenderMembers is a weight under limits on means of inverse squares, each of which leans on a few members. A step
// that thins those too far breaks its limit a hundredfold. The least f is a little below one.
func slenderMembers(n int, start float64) blackBox {
	random, box := rand.New(rand.NewPCG(2, 0)), sharedLoads(n, 2*n/5)
	shares := make([]vec, len(box.limits))
	for k := range shares {
		for range n {
			shares[k] = append(shares[k], math.Pow(random.Float64(), 4))
		}
		floats.Scale(1/floats.Sum(shares[k]), shares[k])
	}
	box.x0, box.c = slices.Repeat(vec{start}, n), func(x vec) vec {
		c := make(vec, len(shares))
		for k := range c {
			for i, value := range x {
				c[k] += shares[k][i] * (1/(value*value) - 1)
			}
		}
		return c
	}
	return box
}

func TestSteepConstraintsLeaveAGoodFeasiblePoint(t *testing.T) {
	for _, c := range []struct {
		n, every     int // every so many variables one lies on a grid
		start        float64
		stop, budget int
		most         float64
	}{{70, 1, 3, 200, 330, 1.2}, {70, 3, 3, 150, 220, 1.3}, {70, 3, 3, 320, 320, 1.08}, {152, 0, 0.6, 400, 400, 1.05}} {
		box, granularity := slenderMembers(c.n, c.start), make(vec, c.n)
		for i := 0; c.every > 0 && i < c.n; i += c.every {
			granularity[i] = 0.05
		}
		held, count, f := math.Inf(1), 0, box.f
		box.f = func(x vec) float64 {
			if count++; count <= c.stop && slices.Max(box.c(x)) <= 1e-8 {
				held = min(held, f(x))
			}
			return f(x)
		}
		box.run(t, core.Options{MaxEvaluations: c.budget, Granularity: granularity})
		if held > c.most {
			t.Errorf("%+v: the run held %g", c, held)
		}
	}
}

func TestARaisedBudgetGoesOnAfterARestoration(t *testing.T) {
	box, seen := sharedLoads(20, 10), map[string]bool{}
	whole, f := box.run(t, core.Options{}), box.f
	box.f = func(x vec) float64 {
		if seen[bitsOf(x...)] {
			t.Fatalf("%v was evaluated twice", x)
		}
		seen[bitsOf(x...)] = true
		return f(x)
	}
	journal := filepath.Join(t.TempDir(), "journal.csv")
	var r core.Result
	for _, budget := range []int{40, 41, 50, 50, 70, 1000} {
		if r = box.run(t, core.Options{MaxEvaluations: budget, Journal: journal}); len(seen) > budget || r.Evaluations != len(seen) {
			t.Errorf("with a budget of %d, the runs made %d calls and reported %d", budget, len(seen), r.Evaluations)
		}
	}
	if r.Status != core.Converged || r.F > 1+1e-6 || r.Evaluations > 3*whole.Evaluations/2 {
		t.Errorf("it took %d evaluations to reach %g, and %d without the stops: %s", r.Evaluations, r.F, whole.Evaluations, r.Message)
	}
}
