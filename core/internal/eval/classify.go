package eval

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A value of this magnitude has failed. The square of a smaller one is still finite.
	failureMagnitude = 1e100
	// A sentinel is this many times as large as any ordinary value, and as one.
	sentinelGap = 1e3
	// So many of a function's largest values are watched for sentinels. Simulators seldom have more than two.
	watchedValues = 4
	// With fewer points than n and this many, a smooth constraint could show one value a side by chance.
	yesNoSurplus = 4
)

// Failed reports whether an output is no value at all.
func Failed(value float64) bool { return !(math.Abs(value) < failureMagnitude) }

// withoutFailures puts NaN for each failure. It copies the values only if there is one.
func withoutFailures(values []float64) []float64 {
	if !slices.ContainsFunc(values, Failed) {
		return values
	}
	values = slices.Clone(values)
	for i, value := range values {
		if Failed(value) {
			values[i] = math.NaN()
		}
	}
	return values
}

// Classifier says which of the run's values are no measurements, and how the rest are rounded. It is the only judge of that.
//
// A sentinel is a number that a function returns in place of a failure, such as 1e20: it recurs
// exactly, and dwarfs all that do not. A yes/no constraint has, sentinels apart, one value wherever
// it is met and one wherever it is not. Either finding is withdrawn when a later value refutes it.
type Classifier struct {
	problem   *Problem
	functions []tally
}

// tally is what one function has shown.
type tally struct {
	// largest holds its distinct values of greatest magnitude, in falling order.
	largest []occurrence
	// crowded says that it has had more distinct values than that.
	crowded bool
	// sentinels counts those at the head of largest.
	sentinels int
	// refusals counts the points that it has said no to, if it is a yes/no constraint.
	refusals int
	digits   digits
}

type occurrence struct {
	value float64
	count int
}

func newClassifier(problem *Problem) *Classifier {
	return &Classifier{problem: problem, functions: make([]tally, problem.Functions())}
}

// observe takes each point of the run once, in the order of the history.
func (c *Classifier) observe(p *Point) {
	irregular := hasManyDigits(p.X)
	for k := range c.functions {
		if value := p.Value(k); !math.IsNaN(value) {
			t := &c.functions[k]
			t.add(value)
			known := t.sentinels
			t.sentinels = t.countSentinels()
			t.refusals = c.countRefusals(k)
			if t.sentinels > known {
				t.digits = digits{} // they have taken it for a measurement
			}
			if irregular && !math.IsNaN(c.Value(p, k)) {
				t.digits.add(value)
			}
		}
	}
}

func (t *tally) add(value float64) {
	if i := slices.IndexFunc(t.largest, func(o occurrence) bool { return o.value == value }); i >= 0 {
		t.largest[i].count++
		return
	}
	place, _ := slices.BinarySearchFunc(t.largest, math.Abs(value), func(o occurrence, size float64) int { return cmp.Compare(size, math.Abs(o.value)) })
	t.largest = slices.Insert(t.largest, place, occurrence{value, 1})
	if len(t.largest) > watchedValues {
		t.largest, t.crowded = t.largest[:watchedValues], true
	}
}

func (t *tally) countSentinels() (count int) {
	for i := 0; i+1 < len(t.largest) && t.largest[i].count > 1; i++ {
		if math.Abs(t.largest[i].value) > sentinelGap*max(math.Abs(t.largest[i+1].value), 1) {
			count = i + 1
		}
	}
	return count
}

func (c *Classifier) countRefusals(k int) int {
	t := &c.functions[k]
	if k == 0 || t.crowded {
		return 0
	}
	var yes, no occurrence
	for _, o := range t.largest[t.sentinels:] {
		side := &yes
		if c.problem.Limits[k-1].Excess(o.value) != 0 {
			side = &no
		}
		if side.count > 0 {
			return 0
		}
		*side = o
	}
	if no.count < 2 || yes.count+no.count < c.problem.Variables()+yesNoSurplus {
		return 0
	}
	return no.count
}

// Value is function k at p, or NaN if that has failed or is a sentinel.
func (c *Classifier) Value(p *Point, k int) float64 {
	t, value := &c.functions[k], p.Value(k)
	if slices.ContainsFunc(t.largest[:t.sentinels], func(o occurrence) bool { return o.value == value }) {
		return math.NaN()
	}
	return value
}

// Quantum is the step to which function k is rounded at p, or zero if its digits show none.
func (c *Classifier) Quantum(p *Point, k int) float64 {
	if c.YesNo(k) {
		return 0
	}
	return c.functions[k].digits.quantum(p.Value(k))
}

// YesNo reports whether function k is a yes/no constraint, and so has no slope.
func (c *Classifier) YesNo(k int) bool { return c.functions[k].refusals > 0 }

// Refuses reports whether function k is a yes/no constraint that says no to p.
func (c *Classifier) Refuses(p *Point, k int) bool {
	return c.YesNo(k) && math.Abs(c.problem.Limits[k-1].Excess(p.C[k-1])) > c.problem.Tolerance
}

// Refusals counts the constraints that say no to p.
func (c *Classifier) Refusals(p *Point) (count int) {
	for k := range c.functions {
		if c.Refuses(p, k) {
			count++
		}
	}
	return count
}

// RefusalWeight sums how often each of those has said no.
func (c *Classifier) RefusalWeight(p *Point) (weight int) {
	for k, t := range c.functions {
		if c.Refuses(p, k) {
			weight += t.refusals
		}
	}
	return weight
}
