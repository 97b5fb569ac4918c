package summary

import (
	"cmp"
	"fmt"
	"math"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

const multiplierDigits = 3

// Price is the multiplier of an active limit.
type Price struct {
	// Name is that of the limited value, and Limit adds the side that holds it back.
	Name, Limit string
	// Slope is the change of the best objective for a unit rise of the limit, or NaN.
	Slope   float64
	Meaning string
}

// Prices leaves out the fixed variables, and is empty if the run has neither succeeded nor given a multiplier.
func (s Summary) Prices() []Price {
	var prices []Price
	estimated := false
	for i, limit := range s.Limits() {
		isVariable := i < len(s.Model.Variables)
		if i >= len(s.Result.Multipliers) || limit.Side == "" || limit.Violation > 0 || isVariable && limit.Side == "equals" {
			continue
		}
		multiplier := s.Result.Multipliers[i]
		switch {
		case isVariable && s.Model.Variables[i].IsDiscrete(): // a grid has no slope
			multiplier = math.NaN()
		case limit.Side == "lower":
			multiplier = min(multiplier, 0)
		case limit.Side == "upper":
			multiplier = max(multiplier, 0)
		}
		estimated = estimated || text.Finite(multiplier)
		prices = append(prices, Price{limit.Name, limit.Name + " " + limit.held().String(), s.Model.Signed(0 - multiplier), s.meaning(limit, multiplier)})
	}
	if !estimated && !s.Result.Status.Success() {
		return nil
	}
	return prices
}

// held has the one side that is active.
func (l Limit) held() problem.Limits {
	switch l.Side {
	case "lower":
		return problem.Limits{Lower: l.limits.Lower, Upper: math.Inf(1)}
	case "upper":
		return problem.Limits{Lower: math.Inf(-1), Upper: l.limits.Upper}
	}
	return l.limits
}

// meaning takes the engine's multiplier, which is positive where a higher limit would help.
func (s Summary) meaning(limit Limit, multiplier float64) string {
	objective := s.Model.Objective()
	step, change := "more", "lower"
	if multiplier < 0 {
		step = "less"
	}
	if objective.Goal == problem.Maximize {
		change = "raise"
	}
	switch {
	case !text.Finite(multiplier):
		return "not measured by the evaluations around the result"
	case multiplier == 0:
		return "easing it would gain nothing"
	}
	gain := withUnit(text.Rounded(math.Abs(multiplier), multiplierDigits), objective.Unit)
	return fmt.Sprintf("1 %s %s would %s %s by about %s", cmp.Or(limit.unit, "unit"), step, change, objective.Name, gain)
}

func withUnit(value, unit string) string {
	if unit == "" {
		return value
	}
	return value + " " + unit
}

// PriceRows has a heading as its first row, or is empty.
func (s Summary) PriceRows() (rows [][]string) {
	for _, price := range s.Prices() {
		rows = append(rows, []string{price.Limit, price.Meaning})
	}
	return headed(rows, "active limit", "multiplier, for small changes")
}

func headed(rows [][]string, heading ...string) [][]string {
	if len(rows) == 0 {
		return nil
	}
	return append([][]string{heading}, rows...)
}
