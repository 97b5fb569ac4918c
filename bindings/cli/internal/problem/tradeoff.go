package problem

import (
	"errors"
	"fmt"
	"math"

	"fdfs/bindings/cli/internal/text"
)

// TradeOff indexes the objectives among the outputs if there are several, and is nil otherwise.
func (m Model) TradeOff() (objectives []int) {
	for i, o := range m.Outputs {
		if o.IsObjective() {
			objectives = append(objectives, i)
		}
	}
	if len(objectives) == 1 {
		return nil
	}
	return objectives
}

// worst is the engine's f_worst.
func (m Model) worst() (values []float64) {
	for _, i := range m.TradeOff() {
		value := math.Inf(1)
		if o := m.Outputs[i]; o.Worst != nil {
			value = o.signed(*o.Worst)
		}
		values = append(values, value)
	}
	return values
}

// SetWorst takes the option f_worst, which has the order and the signs of the objectives. Either
// infinity stands for no value.
func (m Model) SetWorst(values []float64) error {
	objectives := m.TradeOff()
	switch {
	case len(values) == 0:
		return nil
	case objectives == nil:
		return errors.New("f_worst needs several outputs with a goal; give the one objective a limit instead")
	case len(values) != len(objectives):
		return fmt.Errorf("f_worst has %s for %d objectives; write inf for one that has no worst value", text.Count(len(values), "value"), len(objectives))
	}
	for k, i := range objectives {
		m.Outputs[i].Worst = nil
		if text.Finite(values[k]) {
			m.Outputs[i].Worst = new(values[k])
		}
	}
	return nil
}

// IsOfInterest reports whether no objective of a valued design is beyond its worst value.
func (m Model) IsOfInterest(d Design) bool {
	for k, worst := range m.worst() {
		if d.Objectives[k] > worst {
			return false
		}
	}
	return true
}

// Dominates reports whether a valued design is better than another in one of several objectives, and worse in none.
func (d Design) Dominates(other Design) (better bool) {
	for k, value := range d.Objectives {
		if value > other.Objectives[k] {
			return false
		}
		better = better || value < other.Objectives[k]
	}
	return better
}
