package core_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

var whole = core.Options{Integrality: []bool{true}}

// leastOnGrid enumerates the whole numbers of a small box.
func leastOnGrid(box blackBox) float64 {
	least, x := unlimited, slices.Clone(box.lower)
	for i := 0; i < len(x); {
		var c vec
		if box.c != nil {
			c = box.c(x)
		}
		if violation, _ := box.violation(x, c); violation == 0 {
			least = min(least, box.f(x))
		}
		for i = 0; i < len(x); i++ {
			if x[i]++; x[i] <= box.upper[i] {
				break
			}
			x[i] = box.lower[i]
		}
	}
	return least
}

func TestGridValuesAreTheNearestFloatsToDecimals(t *testing.T) {
	withAndWithoutModels(t, func(t *testing.T, options core.Options) {
		options.Granularity = vec{0.1, 0}
		box := blackBox{x0: vec{3000.04, 1}, lower: vec{0.03, -unlimited}, f: distanceFrom(4000.32, math.Pi)}
		r := box.minimize(t, options).wantConvergedTo(4000.3, math.Pi)
		if r.X[0] != 4000.3 || r.visits[0].x[0] != 3000 || !math.IsNaN(r.Multipliers[0]) || r.Evaluations > 1000 {
			t.Errorf("from %v to %v in %d evaluations, with the multipliers %v", r.visits[0].x, r.X, r.Evaluations, r.Multipliers)
		}
	})
}

func TestBoundsWithoutAGridPointAreRefused(t *testing.T) {
	_, err := core.NewSolver(core.Problem{X0: vec{0, 1.5}, Lower: vec{0, 1.2}, Upper: vec{1, 1.8}}, whole)
	if !errors.Is(err, core.ErrInvalid) || !strings.Contains(err.Error(), "variable 1") {
		t.Errorf("the error is %v", err)
	}
}

func TestGridOptimaThatUnitStepsMiss(t *testing.T) {
	skew := func(x vec) float64 {
		return 100*math.Pow(x[0]-2*x[1]+0.2, 2) + math.Pow(x[0]+x[1]-17, 2) + math.Pow(x[2]-x[0]/3, 2)
	}
	total := []core.Linear{linearRow(exactly(20), 1, 1, 1)}
	for name, box := range map[string]blackBox{
		"skew valley":       {f: skew},
		"active constraint": {f: func(x vec) float64 { return -3*x[0] - 2*x[1] - x[2] }, c: squaredRadius, limits: []core.Limits{atMost(150)}},
		"cheap and kept":    {f: distanceFrom(15, 9, 4), c: squaredRadius, limits: []core.Limits{kept(atMost(90))}},
		"fixed total":       {f: distanceFrom(2.2, 14.9, 7.4), linear: total},
		"weighted total":    {f: distanceFrom(9, 2, 6), linear: []core.Linear{linearRow(exactly(61), 3, 5, 7)}},
		"equality":          {f: distanceFrom(8, 1, 5), c: func(x vec) vec { return vec{x[0] + x[1] - 2*x[2]} }, limits: []core.Limits{exactly(3)}},
		"plateaus": {f: func(x vec) float64 {
			return distanceFrom(3, 2, 0)(vec{math.Floor(x[0] / 4), math.Floor(x[1] / 4), x[2]})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			box.x0, box.lower, box.upper = vec{1, 1, 1}, vec{0, 0, 0}, vec{15, 15, 15}
			for _, batch := range []int{1, 4} {
				options := whole
				options.BatchSize, options.CheapConstraints = batch, strings.HasPrefix(name, "cheap")
				r, _, _ := box.inBatches(t, options, 0)
				r.wantStatus(core.Converged).wantF(1e-12, leastOnGrid(box))
				for _, v := range r.visits {
					if violation, _ := (blackBox{linear: box.linear}).violation(v.x, nil); violation > 0 {
						t.Fatalf("evaluated at %v, off the linear constraints", v.x)
					}
				}
			}
		})
	}
}

func TestFixedTotalWithoutModels(t *testing.T) {
	box := blackBox{x0: vec{1, 1, 1}, lower: vec{0, 0, 0}, upper: vec{15, 15, 15}, f: distanceFrom(2.2, 14.9, 7.4), linear: []core.Linear{linearRow(exactly(20), 1, 1, 1)}}
	box.minimize(t, core.Options{Integrality: []bool{true}, NoModelSearch: true}).wantStatus(core.Converged).wantF(1e-12, leastOnGrid(box))
}

func TestEqualityThatNoGridPointMeets(t *testing.T) {
	blackBox{x0: vec{1, 1}, f: coordinateSum, linear: []core.Linear{linearRow(exactly(3), 2, 4)}}.minimize(t, whole).wantStatus(core.Infeasible)
	root := blackBox{x0: vec{5}, f: coordinateSum, c: squaredRadius, limits: []core.Limits{exactly(2)}}
	root.minimize(t, whole).wantStatus(core.Infeasible)
}

func TestManyBinaries(t *testing.T) {
	for _, n := range []int{30, 200} {
		want := make(vec, n)
		for i := range want {
			want[i] = float64(i * i % 3)
		}
		box := blackBox{x0: make(vec, n), lower: make(vec, n), upper: slices.Repeat(vec{1}, n), f: distanceFrom(want...)}
		if r := box.minimize(t, whole).wantConvergedTo(want...); r.Evaluations > 10*n {
			t.Errorf("%d binaries took %d evaluations", n, r.Evaluations)
		}
	}
}

// The pressure vessel of Sandgren (1990), with plates in sixteenths of an inch.
func TestMixedDesignWithAJournal(t *testing.T) {
	vessel := blackBox{
		x0: vec{1, 1, 50, 100}, lower: vec{0.0625, 0.0625, 10, 10}, upper: vec{6, 6, 200, 200},
		f: func(x vec) float64 {
			return 0.6224*x[0]*x[2]*x[3] + 1.7781*x[1]*x[2]*x[2] + 3.1661*x[0]*x[0]*x[3] + 19.84*x[0]*x[0]*x[2]
		},
		c: func(x vec) vec {
			return vec{0.0193*x[2] - x[0], 0.00954*x[2] - x[1], 1 - math.Pi*x[2]*x[2]*(x[3]+4*x[2]/3)/1296000}
		},
		limits: slices.Repeat([]core.Limits{atMost(0)}, 3),
	}
	options := core.Options{Granularity: vec{0.0625, 0.0625, 0, 0}, Journal: filepath.Join(t.TempDir(), "run.csv")}
	r := vessel.minimize(t, options).wantStatus(core.Converged).wantF(1e-6, 6059.714335)
	if m := r.Multipliers; !math.IsNaN(m[0]) || !math.IsNaN(m[1]) || !(m[4] > 0 && m[6] > 0) {
		t.Errorf("the multipliers are %v", m)
	}
	unused := func(vec) float64 { t.Fatal("a journalled point was evaluated again"); return 0 }
	again, err := core.Minimize(vessel.problem(), core.Functions{Objective: unused, Constraints: func(x, _ vec) { unused(x) }}, options)
	if err != nil || !slices.Equal(again.X, r.X) || again.Status != core.Converged {
		t.Errorf("the journal gave %v at %v: %v", again.Status, again.X, err)
	}
}

func TestGridRunOnADeadSimulatorIsNoSuccess(t *testing.T) {
	box := blackBox{x0: vec{40, 40, 40}, f: dying(distanceFrom(3, 4, 5), 6)}
	box.minimize(t, whole).wantStatus(core.Stalled)
}

func TestGridRunLeavesAFailedStartAndFindsNoBound(t *testing.T) {
	blackBox{x0: vec{9, 9}, f: distanceFrom(3, 4)}.failing(core.Objective, failed, func(x vec) bool { return x[0] > 8 }).minimize(t, whole).wantConvergedTo(3, 4)
	blackBox{x0: vec{1, 1}, f: coordinateSum}.minimize(t, whole).wantStatus(core.Unbounded)
}

func TestResidualsOnAGrid(t *testing.T) {
	result, err := core.Minimize(core.Problem{X0: vec{1, 1}, Residuals: 10}, core.Functions{Residuals: func(x, r vec) {
		for i := range r {
			r[i] = x[0]*math.Exp(-x[1]*float64(i)/10) - 7*math.Exp(-0.15*float64(i))
		}
	}}, core.Options{Integrality: []bool{true, false}})
	if err != nil || result.Status != core.Converged || result.X[0] != 7 || math.Abs(result.X[1]-1.5) > 1e-6 {
		t.Errorf("%v at %v: %v", result.Status, result.X, err)
	}
}

// The failed value leaves nothing to move, so it cannot be tried again.
func TestAChoiceThatFailedOnceIsNamed(t *testing.T) {
	problem := core.Problem{X0: vec{0}, Lower: vec{0}, Upper: vec{2}, Names: core.Names{Variables: []string{"steel"}}}
	f := func(x vec) float64 { return vec{2, math.NaN(), 1}[int(x[0])] }
	r, err := core.Minimize(problem, core.Functions{Objective: f}, core.Options{Categorical: []bool{true}})
	if err != nil || r.Status != core.Stalled || r.X[0] != 2 || !strings.Contains(r.Message, "along steel") {
		t.Errorf("%s at %v: %v", r.Message, r.X, err)
	}
}
