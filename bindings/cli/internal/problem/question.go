package problem

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"fdfs/core"
)

// Question is a digest of what is asked: the goals, and every limit, bound, step, list and condition. Starts,
// scales, options, units, the names of outputs and all orders are no part of it. Records store it, so what
// a later release adds must enter it only where it is used.
func (m Model) Question() string { return digestOf(slices.Sorted(slices.Values(m.terms()))) }

// Basis is a digest of all that gives a journal its meaning: the question, the orders of its
// columns and labels, the values at which variables are held, and the points that the engine knew before its first record.
func (m Model) Basis(known []core.Known) string {
	points := sha256.New()
	for _, k := range known {
		points.Write([]byte(Key(slices.Concat(k.X, []float64{k.F}, k.C, k.Residuals, k.Objectives))))
	}
	terms := m.terms()
	for _, v := range m.Variables {
		if v.IsChoice() {
			terms = append(terms, fmt.Sprintf("numbering %q", v.Choices))
		}
		if v.When != nil {
			terms = append(terms, fmt.Sprint("held at ", v.Start))
		}
	}
	return digestOf(append(terms, string(points.Sum(nil))))
}

func (m Model) terms() []string {
	var terms []string
	for _, v := range m.Variables {
		terms = append(terms, fmt.Sprintf("variable %q %v %v %v", v.Name, v.Lower, v.Upper, v.Step))
		if v.IsChoice() {
			terms = append(terms, fmt.Sprintf("choices %q %q", v.Name, slices.Sorted(slices.Values(v.Choices))))
		}
		if v.Values != nil {
			terms = append(terms, fmt.Sprintf("values %q %v", v.Name, v.Values))
		}
		for _, c := range v.When {
			terms = append(terms, fmt.Sprintf("condition %q %q %q", v.Name, c.Choice, slices.Sorted(slices.Values(c.Labels))))
		}
	}
	for _, row := range m.Linear {
		weights := map[string]float64{} // which fmt prints in the order of its keys
		for i, coefficient := range row.Coefficients {
			weights[m.Variables[i].Name] = coefficient
		}
		terms = append(terms, fmt.Sprintf("linear %v %v %v", weights, row.Lower, row.Upper))
	}
	for _, o := range m.Outputs {
		if !o.Ignored() {
			terms = append(terms, fmt.Sprintf("output %q %q %v %v %v %v", o.id, o.Goal, o.Lower, o.Upper, o.Data, o.Sigma))
		}
		if o.Worst != nil {
			terms = append(terms, fmt.Sprintf("worst %q %v", o.id, *o.Worst))
		}
	}
	if m.Loss != "" {
		terms = append(terms, fmt.Sprintf("loss %q %v", m.Loss, m.LossScale))
	}
	return terms
}

func digestOf(terms []string) string {
	const bytesKept = 8
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", terms))
	return fmt.Sprintf("%x", sum[:bytesKept])
}

// Key is the same for points that differ only in variables which do not count.
func (m Model) Key(x []float64) string { return Key(m.Held(x)) }

// Key is the same for equal points, on every machine.
func Key(x []float64) string {
	key := make([]byte, 0, 8*len(x))
	for _, value := range x {
		if math.IsNaN(value) {
			value = math.NaN() // of which there are many
		}
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value+0))
	}
	return string(key)
}
