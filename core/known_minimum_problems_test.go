package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
	"fdfs/core/internal/linalg/dense"
)

// A disguised problem has one minimum, of zero at z = 0, in coordinates z in which everything is of order
// one. The solver sees it through a monotone map of each variable and of each output, and through a trouble.
type disguised struct {
	*rand.Rand
	box     blackBox
	options core.Options
	// labels name its option, its trouble, its shape and its maps.
	labels []string

	maps []variableMap
	// idle gives the second z where the first variable's choice leaves the second no effect.
	idle map[float64]float64
	// residuals is nil unless the solver is given them.
	residuals func(x vec) vec
	// gap is the true f at z, and limits are the true constraints, each at most zero or equal to it.
	gap    func(z vec) float64
	limits []func(z vec) float64
	// shown is the map of f, and blur what its trouble hides of a gap.
	shown func(gap float64) float64
	blur  float64
}

// variableMap turns z into x and back.
type variableMap struct {
	name                string
	toX, toZ            func(float64) float64
	start, lower, upper float64
	// unit is dx/dz if that is constant, or else zero.
	unit float64
	// list holds the values of a variable that has only a few, and choice says that they have no order.
	list   vec
	choice bool
}

var (
	disguisedOptions = []string{
		"default", "x_scale", "no models", "cheap", "batch", "grid", "global", "stochastic", "residuals", "noise given", "known",
		"asynchronous", "log_scale", "values", "categorical", "conditions",
	}
	disguisedTrouble = []string{"none", "printed", "single", "noise", "heavy noise", "chance failures", "failing region", "sentinel", "kink"}
)

func (d *disguised) between(lower, upper float64) float64 { return lower + (upper-lower)*d.Float64() }
func (d *disguised) decades(lower, upper float64) float64 {
	return math.Pow(10, d.between(lower, upper))
}
func (d *disguised) is(label string) bool { return slices.Contains(d.labels, label) }

func (d *disguised) pick(labels ...string) string {
	d.labels = append(d.labels, labels[d.IntN(len(labels))])
	return d.labels[len(d.labels)-1]
}

// disguise crosses every option with every trouble, as the seed counts up.
func disguise(seed int) *disguised {
	d := &disguised{Rand: rand.New(rand.NewPCG(uint64(seed), 22))}
	d.labels = []string{disguisedOptions[seed%len(disguisedOptions)], disguisedTrouble[seed/len(disguisedOptions)%len(disguisedTrouble)]}
	for range 1 + d.IntN(4) {
		d.maps = append(d.maps, d.variable())
	}
	d.discretise()
	for _, m := range d.maps {
		d.box.x0, d.box.lower, d.box.upper = append(d.box.x0, m.start), append(d.box.lower, m.lower), append(d.box.upper, m.upper)
	}
	d.options = core.Options{Seed: seed, MaxEvaluations: 500 * (len(d.maps) + 1)}
	d.shape()
	d.constrain()
	d.show()
	d.choose()
	return d
}

func (d *disguised) z(x vec) vec {
	z := make(vec, len(x))
	for i, m := range d.maps {
		z[i] = m.toZ(x[i])
	}
	if fixed, idle := d.idle[x[0]]; idle {
		z[1] = fixed
	}
	return z
}

func affine(name string, best, unit float64) variableMap {
	return variableMap{
		name: name, unit: unit, lower: -unlimited, upper: unlimited,
		toX: func(z float64) float64 { return best + unit*z }, toZ: func(x float64) float64 { return (x - best) / unit },
	}
}

func (d *disguised) variable() (m variableMap) {
	kinds := []string{"plain", "plain", "scaled", "offset", "wide", "decades", "rate"}
	if d.is("grid") || d.is("x_scale") {
		kinds = kinds[:4]
	}
	if d.is("log_scale") && d.maps == nil {
		kinds = []string{"decades"}
	}
	switch kind := d.pick(kinds...); kind {
	case "plain":
		m = affine(kind, float64(d.IntN(9)-4), 1)
	case "scaled":
		unit := math.Pow(10, float64(d.IntN(19)-9))
		m = affine(kind, unit*float64(3+d.IntN(4)), unit)
	case "offset":
		m = affine(kind, math.Round(d.decades(2, 6)), 1)
	case "wide":
		m = affine(kind, d.between(1, 9), 1)
		m.lower, m.upper = 0, d.decades(3, 9)
		m.start = m.upper / 2
		return m
	case "decades":
		m = variableMap{name: kind, lower: d.decades(-12, -2)}
		best := m.lower * d.decades(0.5, 9.5)
		m.toX, m.toZ = func(z float64) float64 { return best * math.Pow(10, 2*z) }, func(x float64) float64 { return math.Log10(x/best) / 2 }
		m.upper = 1e10 * m.lower
		m.start = []float64{m.lower * d.decades(0, 10), m.upper / 2}[d.IntN(2)]
		return m
	case "rate":
		best := d.decades(-8, -1)
		return variableMap{
			name: kind, upper: 1, toX: func(z float64) float64 { return best * math.Expm1(z+math.Ln2) }, toZ: func(x float64) float64 { return math.Log1p(x/best) - math.Ln2 },
		}
	}
	m.start = m.toX(d.between(-2, 2))
	if d.IntN(2) == 0 || d.is("global") {
		m.lower, m.upper = m.toX(-d.between(2.5, 6)), m.toX(d.between(2.5, 6))
	}
	return m
}

// discrete reports whether some variable has only certain values.
func (d *disguised) discrete() bool {
	return d.is("grid") || d.is("values") || d.is("categorical") || d.is("conditions")
}

// discretise gives lists to some variables, or puts a choice before them. The minimum stays among the values.
func (d *disguised) discretise() {
	for i := range d.maps {
		if m := &d.maps[i]; d.is("values") && (i == 0 || d.IntN(2) == 0) {
			for _, z := range d.ladder() {
				if x := m.toX(z); m.lower <= x && x <= m.upper {
					m.list = append(m.list, x)
				}
			}
			m.start = m.list[d.IntN(len(m.list))]
		}
	}
	if !d.is("categorical") && !d.is("conditions") {
		return
	}
	effects := make(vec, 2+d.IntN(5))
	for k := range effects {
		effects[k] = math.Copysign(d.between(0.3, 2), d.between(-1, 1))
	}
	best := d.IntN(len(effects))
	effects[best] = 0
	m := variableMap{choice: true, upper: float64(len(effects) - 1), start: float64(d.IntN(len(effects))), toZ: func(x float64) float64 { return effects[int(x)] }}
	d.idle = map[float64]float64{}
	for k, first := 0, d.IntN(len(effects)); k < len(effects); k++ {
		m.list = append(m.list, float64(k))
		if d.is("conditions") && k != first && d.IntN(2) == 0 {
			d.idle[float64(k)] = effects[k] * d.between(-1, 1)
		}
	}
	d.maps = slices.Insert(d.maps[:min(len(d.maps), 3)], 0, m)
}

// ladder rises through zero in uneven steps.
func (d *disguised) ladder() vec {
	rungs := vec{0}
	for range 2 + d.IntN(10) {
		rungs = slices.Concat(vec{rungs[0] - d.between(0.1, 0.5)}, rungs, vec{rungs[len(rungs)-1] + d.between(0.1, 0.5)})
	}
	return rungs
}

// shape makes gap the sum of the squares of a map of z that is one to one, or a convex function.
func (d *disguised) shape() {
	n := len(d.maps)
	var axes dense.Basis
	for axes.Len() < n {
		axes.Add(dense.Gaussian(d.Rand, n), 0)
	}
	lengths, bend := make(vec, n), 0.0
	for i := range lengths {
		lengths[i] = d.decades(-0.3, 0.7)
	}
	kind := d.pick("bowl", "bowl", "valley", "hyperbola")
	if kind == "valley" && !d.is("wide") && !d.is("kink") {
		bend = 0.5
	}
	mapped := func(z vec) vec {
		y := axes.Q.Apply(make(vec, n), z)
		for i := range y {
			if i > 0 {
				y[i] += bend * y[0] * y[0]
			}
		}
		floats.Mul(y, lengths)
		for i := range y {
			if kind == "hyperbola" {
				y[i] /= math.Sqrt(1 + math.Hypot(1, y[i]))
			}
			if i == 0 && d.is("kink") {
				y[i] = math.Copysign(math.Sqrt(math.Abs(y[i])+y[i]*y[i]), y[i])
			}
		}
		return y
	}
	d.gap = func(z vec) float64 { return distanceFrom()(mapped(z)) }
	if d.is("residuals") {
		d.residuals = func(x vec) vec { return append(mapped(d.z(x)), 0.1) }
	}
	d.labels = append(d.labels, map[bool]string{true: "bent"}[bend > 0 && n > 1])
}

// constrain adds a convex constraint through the minimum, and tilts f against it.
func (d *disguised) constrain() {
	kinds := []string{"free", "free", "inequality", "inactive", "equality", "row"}
	switch {
	case d.is("bent") || d.is("residuals") || d.discrete() || d.is("wide"):
		kinds = []string{"free", "inactive"}
	case d.is("cheap"):
		kinds = kinds[2:5]
	}
	kind, n := d.pick(kinds...), len(d.maps)
	normal := dense.Gaussian(d.Rand, n)
	floats.Scale(1/dense.Norm(normal), normal)
	c := func(z vec) float64 { return floats.Dot(normal, z) + 0.1*floats.Dot(z, z) }
	linear := !slices.ContainsFunc(d.maps, func(m variableMap) bool { return m.unit == 0 })
	switch {
	case kind == "free" || kind == "row" && !linear || kind == "equality" && (n == 1 || d.labels[1] == "printed"):
		return
	case kind == "inactive":
		d.limits = append(d.limits, func(z vec) float64 { return c(z) - 1 })
	case kind == "row":
		row, level := make(vec, n), 0.0
		for i, m := range d.maps {
			row[i] = normal[i] / m.unit
			level += row[i] * m.toX(0)
		}
		d.box.linear, c = []core.Linear{linearRow(atMost(level), row...)}, func(z vec) float64 { return floats.Dot(normal, z) }
	case kind == "equality":
		c = func(z vec) float64 { return floats.Dot(normal, z) }
		fallthrough
	default:
		d.limits = append(d.limits, c)
	}
	if gap, tilt := d.gap, d.between(0.2, 2); kind != "inactive" {
		d.gap = func(z vec) float64 { return gap(z) - tilt*floats.Dot(normal, z) }
	}
	if factor := d.decades(-2, 2); d.limits != nil {
		d.box.limits = []core.Limits{map[bool]core.Limits{true: exactly(0), false: atMost(0)}[kind == "equality"]}
		d.box.c = func(x vec) vec { return vec{factor * d.limits[0](d.z(x))} }
	}
}

func printed(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(fmt.Sprintf("%.*e", digits-1, value), 64)
	return value
}

// show maps f, and adds the trouble.
func (d *disguised) show() {
	factor, constant := 1.0, 0.0
	if d.IntN(2) == 0 {
		factor = d.decades(-8, 8)
	}
	if d.IntN(2) == 0 {
		constant = d.decades(-1, 2)
	}
	curve := map[string]func(float64) float64{
		"straight": func(gap float64) float64 { return gap }, "concave": math.Asinh, "convex": func(gap float64) float64 { return gap + 0.1*gap*math.Abs(gap) },
	}[d.pick("straight", "straight", "concave", "convex")]
	level := map[string]float64{"noise": d.decades(-6, -3), "heavy noise": d.decades(-2, -1)}[d.labels[1]]
	if d.is("stochastic") {
		level = max(level, d.decades(-3, -1))
	}
	d.shown, d.blur = func(gap float64) float64 { return factor * (constant + curve(gap)) }, level
	if d.is("noise given") && level > 0 {
		d.options.Noise = factor * level
	}
	trouble := d.trouble(constant)
	d.box.f = func(x vec) float64 {
		return trouble(x, d.shown(d.gap(d.z(x)))+factor*level*chanceAt(x, 1).NormFloat64())
	}
	if exact := d.residuals; exact != nil {
		d.residuals = func(x vec) vec {
			r := exact(x)
			for j := range r {
				r[j] = trouble(x, math.Sqrt(factor)*(r[j]+level*chanceAt(x, float64(j)).NormFloat64()))
			}
			return r
		}
	}
}

func (d *disguised) trouble(constant float64) func(x vec, value float64) float64 {
	start := d.z(d.box.x0)
	// The failing region lies beyond the minimum, as seen from the start.
	beyond := func(x vec) bool { return floats.Dot(d.z(x), start) < -0.3*dense.Norm(start) }
	switch d.labels[1] {
	case "printed":
		d.blur += 1e-5 * constant
		return func(_ vec, value float64) float64 { return printed(value, 6) }
	case "single":
		d.blur += 1e-7 * constant
		return func(_ vec, value float64) float64 { return float64(float32(value)) }
	case "chance failures":
		return func(x vec, value float64) float64 {
			return map[bool]float64{true: failed, false: value}[chanceAt(x, -1).Float64() < 0.1]
		}
	case "failing region", "sentinel":
		mark := map[bool]float64{true: 1e40, false: failed}[d.is("sentinel")]
		return func(x vec, value float64) float64 { return map[bool]float64{true: mark, false: value}[beyond(x)] }
	}
	return func(_ vec, value float64) float64 { return value }
}

// choose sets the option.
func (d *disguised) choose() {
	o := &d.options
	for i, m := range d.maps {
		switch {
		case d.is("x_scale"):
			o.Scale = append(o.Scale, m.unit)
		case d.is("grid") && (i == 0 || d.IntN(2) == 0):
			o.Granularity = append(o.Granularity, printed(m.unit/4, 3))
		case d.is("grid"):
			o.Granularity = append(o.Granularity, 0)
		case d.is("log_scale"):
			o.LogScale = append(o.LogScale, m.lower > 0 && (i == 0 || d.IntN(3) > 0))
		case d.is("values"):
			o.Values = append(o.Values, m.list)
		case d.discrete():
			o.Categorical = append(o.Categorical, m.choice)
		}
	}
	switch d.labels[0] {
	case "no models":
		o.NoModelSearch, o.MaxEvaluations = true, 4*o.MaxEvaluations
	case "cheap":
		o.CheapConstraints = true
	case "batch", "asynchronous":
		o.BatchSize, o.Asynchronous = 2+d.IntN(7), d.is("asynchronous")
	case "conditions":
		counting := slices.DeleteFunc(slices.Clone(d.maps[0].list), func(choice float64) bool { _, idle := d.idle[choice]; return idle })
		o.Conditions = []core.Condition{{Variable: 1, Choice: 0, Values: counting}}
	case "global":
		o.GlobalSearch, o.MaxEvaluations = true, o.MaxEvaluations/2
	case "stochastic":
		o.Stochastic, o.MaxEvaluations = true, o.MaxEvaluations/2
	case "known":
		d.know()
	}
}

func (d *disguised) know() {
	for range 1 + d.IntN(10) {
		x := make(vec, len(d.maps))
		for i, m := range d.maps {
			x[i] = min(max(m.toX(d.between(-2, 2)), m.lower), m.upper)
		}
		known := core.Known{X: x, F: d.box.f(x)}
		if d.box.c != nil {
			known.C = d.box.c(x)
		}
		d.box.known = append(d.box.known, known)
	}
}
