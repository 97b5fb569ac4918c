package atlas

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/space"
)

// chart holds the models of one set of points.
type chart struct {
	scope *eval.Scope
	// barred is one where a value is missing or a yes/no constraint says no, and zero elsewhere.
	objective, constraints, barred layer
	// limits are those of the constraints that are modelled.
	limits []space.Limits
	// target is the objective's prediction at the best feasible point, or NaN. Under noise its value is too low.
	target float64
	// fittedAt is the length of the history at the last fit.
	fittedAt int
}

// layer is a model, and whether it holds.
type layer struct {
	*surrogate.Model
	fitted bool
}

func (l *layer) fit(xs [][]float64, values ...[]float64) {
	l.fitted = len(values) > 0 && l.Fit(xs, values, nil)
}

func newChart(scope *eval.Scope, axes surrogate.Axes) *chart {
	c := &chart{scope: scope, target: math.NaN()}
	c.objective.Model, c.constraints.Model, c.barred.Model = surrogate.New(axes), surrogate.New(axes), surrogate.New(axes)
	return c
}

// stale reports whether the run has points that the chart could use.
func (c *chart) stale() bool {
	return c.fittedAt < len(c.scope.History()) && c.scope.Variables() <= mostVariables
}

func (c *chart) fit(sites []site) {
	c.fittedAt = len(c.scope.History())
	c.fitObjective(sites)
	c.fitConstraints(sites)
	c.fitBarred(sites)
}

func (c *chart) column(sites []site, k int) []float64 {
	values := make([]float64, len(sites))
	for j, s := range sites {
		values[j] = c.scope.Classifier.Value(s.Point, k)
	}
	return values
}

// fitObjective models a logarithm of f's excess over its least value, since high values matter little and vary most.
func (c *chart) fitObjective(sites []site) {
	values := c.column(sites, 0)
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	c.objective.fitted, c.target = false, math.NaN()
	if len(known) == 0 {
		return
	}
	least := slices.Min(known)
	scale := linearExcess * cmp.Or(dense.Median(known)-least, slices.Max(known)-least, 1)
	for j, f := range values {
		values[j] = math.Log1p((f - least) / scale)
	}
	c.objective.fit(pointsOf(sites), values)
	if best := c.scope.Best(); c.objective.fitted && c.scope.Feasible(best) && c.scope.Admits(best) {
		c.target = c.objective.Predict(best.X)[0]
	}
}

// fitConstraints takes those that are violated most often.
func (c *chart) fitConstraints(sites []site) {
	var functions []int
	violations, early := make([]int, c.scope.Functions()), len(sites) < earlySimplices*(c.scope.Variables()+1)
	for i, limits := range c.scope.Limits {
		for _, s := range sites {
			if math.Abs(limits.Excess(s.C[i])) > 0 {
				violations[i+1]++
			}
		}
		valued := slices.ContainsFunc(sites, func(s site) bool { return !math.IsNaN(c.scope.Classifier.Value(s.Point, i+1)) })
		if valued && !c.scope.Classifier.YesNo(i+1) && (violations[i+1] > 0 || early) {
			functions = append(functions, i+1)
		}
	}
	slices.SortStableFunc(functions, func(k, l int) int { return violations[l] - violations[k] })
	var values dense.Matrix
	c.limits, c.constraints.LeastScales = nil, nil
	for _, k := range functions[:min(len(functions), mostConstraints)] {
		column := c.column(sites, k)
		values, c.limits = append(values, column), append(c.limits, c.scope.Limits[k-1])
		c.constraints.LeastScales = append(c.constraints.LeastScales, outerSpread(column))
	}
	c.constraints.fit(pointsOf(sites), values...)
	if !c.constraints.fitted {
		c.limits = nil
	}
}

// outerSpread is a quarter of the range between the outer deciles. Unlike the quartiles, those stay apart when
// most points lie on a limit.
func outerSpread(values []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(known)
	last := len(known) - 1
	return (known[last-last/10] - known[last/10]) / 4
}

func (c *chart) fitBarred(sites []site) {
	barred := make([]float64, len(sites))
	for j, s := range sites {
		if math.IsNaN(c.scope.Classifier.Value(s.Point, 0)) || !s.HasC() || c.scope.Classifier.Refusals(s.Point) > 0 {
			barred[j] = 1
		}
	}
	c.barred.fitted = false
	if slices.Contains(barred, 1) {
		c.barred.fit(pointsOf(sites), barred)
	}
}

// bars reports whether x is likely to be barred.
func (c *chart) bars(x []float64) bool {
	return c.barred.fitted && c.barred.Predict(x)[0] > barredLevel-barredDoubt
}

// promise is the logarithm of the expected improvement at x, times the chance that x is feasible and not
// barred. It may stop early at any value below the floor.
func (c *chart) promise(x []float64, floor float64) (sum float64) {
	if !math.IsNaN(c.target) {
		mean, deviation := c.objective.Estimate(x)
		sum = math.Log(deviation[0]) + logImprovement((c.target-mean[0])/deviation[0])
	}
	if c.constraints.fitted && sum > floor {
		means, deviations := c.constraints.Estimate(x)
		for i, limits := range c.limits {
			room := min(means[i]-limits.Lower, limits.Upper-means[i])
			if limits.Equality() {
				room += equalityBand * c.constraints.Scale(i)
			}
			sum += logChance(room / deviations[i])
		}
	}
	if c.barred.fitted && sum > floor {
		mean, deviation := c.barred.Estimate(x)
		sum += logChance((barredLevel - mean[0]) / (deviation[0] + barredDoubt))
	}
	return sum
}
