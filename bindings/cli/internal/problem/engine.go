package problem

import (
	"cmp"
	"math"
	"slices"

	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Start is what the engine is given besides the problem. Its zero value has no journal, no known
// points, and the whole budget.
type Start struct {
	Journal string
	Known   []core.Known
	Budget  int
}

// NewSolver puts the problem to the engine.
func (p *Problem) NewSolver(start Start) (*core.Solver, error) {
	problem := p.engineProblem()
	problem.Known = start.Known
	return core.NewSolver(problem, p.engineOptions(start))
}

// Reassess has the engine estimate a result's multipliers and standard errors from the evaluations.
func (p *Problem) Reassess(evaluated []core.Known, result core.Result) (core.Result, error) {
	problem := p.engineProblem()
	problem.Known = evaluated
	return core.Reassess(problem, p.engineOptions(Start{}), result)
}

// Validate gives the engine's objection to the problem, if it has one.
func (p *Problem) Validate() error {
	if err := accepted(p.engineProblem(), p.engineOptions(Start{})); err != nil {
		return text.Place{File: p.Path}.Errorf("%w", err)
	}
	return nil
}

func accepted(problem core.Problem, options core.Options) error {
	solver, err := core.NewSolver(problem, options)
	if err != nil {
		return err
	}
	return solver.Close()
}

// engineProblem has no known points, and leaves the kinds of the variables to the options.
func (m Model) engineProblem() core.Problem {
	p := core.Problem{Combined: true}
	for _, v := range m.Variables {
		p.X0, p.Lower, p.Upper = append(p.X0, v.Start), append(p.Lower, v.Lower), append(p.Upper, v.Upper)
	}
	for _, row := range m.Linear {
		// A simulator may not bear a step across an equality, and no multiplier is shown.
		limits := core.Limits{Lower: row.Lower, Upper: row.Upper, KeepFeasible: true}
		p.Linear = append(p.Linear, core.Linear{Coefficients: row.Coefficients, Limits: limits})
	}
	for _, o := range m.Outputs {
		if o.Constrained() {
			p.Nonlinear = append(p.Nonlinear, slices.Repeat([]core.Limits{{Lower: o.Lower, Upper: o.Upper}}, o.Source.Count)...)
		}
		p.Residuals += len(o.Data)
	}
	p.Objectives = len(m.TradeOff())
	return p
}

// Describes reports whether the journal has the model's shape.
func (m Model) Describes(journal core.JournalHeader) bool {
	p := m.engineProblem()
	return journal.Variables == len(p.X0) && journal.Constraints == len(p.Nonlinear) && journal.Residuals == p.Residuals &&
		journal.Objectives == p.Objectives
}

func (p *Problem) engineOptions(start Start) core.Options {
	o := withKinds(p.Options, p.Variables)
	o.Journal, o.BatchSize, o.Conditions, o.Worst = start.Journal, p.Batch(), p.conditions(), p.worst()
	o.MaxEvaluations, o.FeasibilityTol = cmp.Or(start.Budget, p.Budget()), p.Tolerance()
	if o.Target != nil {
		o.Target = new(p.Signed(*o.Target))
	}
	return o
}

// withKinds has the options say which values each variable takes.
func withKinds(o core.Options, variables []Variable) core.Options {
	o.Integrality, o.Granularity, o.Categorical, o.LogScale, o.Values = nil, nil, nil, nil, nil
	for _, v := range variables {
		o.Granularity, o.Values = append(o.Granularity, v.Step), append(o.Values, v.Values)
		o.Categorical, o.LogScale = append(o.Categorical, v.IsChoice()), append(o.LogScale, v.Log)
	}
	return o
}

// Values answers the engine. A program that marks one value as failed has still done its work, but
// where an output is missing the others may be cut short or left from an early iteration.
func (m Model) Values(d Design) core.Values {
	whole := true
	for i, o := range m.Outputs {
		whole = whole && (o.Ignored() || d.Outputs[i] != nil)
	}
	var answer core.Values
	several := m.TradeOff() != nil
	for i, o := range m.Outputs {
		if o.Ignored() {
			continue
		}
		for j := range o.Source.Count {
			value := math.NaN()
			if whole && m.accepts(o, d.Outputs[i][j]) {
				value = d.Outputs[i][j]
			}
			if o.Constrained() {
				answer.C = append(answer.C, value)
			}
			switch {
			case o.IsObjective() && several:
				answer.Objectives = append(answer.Objectives, o.signed(value))
			case o.IsObjective():
				answer.F = o.signed(value)
			case o.Goal == Fit:
				answer.Residuals = append(answer.Residuals, (value-o.Data[j])/o.Sigma[j])
			}
		}
	}
	return answer
}

// AsKnown gives the design as a point that the engine need not ask for.
func (m Model) AsKnown(d Design) core.Known {
	values := m.Values(d)
	return core.Known{X: m.Held(d.X), F: values.F, C: values.C, Residuals: values.Residuals, Objectives: values.Objectives}
}

// OutputsAt is the reverse of [Model.Values]. It gives nil for an ignored output.
func (m Model) OutputsAt(point core.Known) [][]float64 {
	outputs, c, residuals := make([][]float64, len(m.Outputs)), point.C, point.Residuals
	objectives := point.Objectives
	if objectives == nil {
		objectives = []float64{point.F}
	}
	for i, o := range m.Outputs {
		switch o.Goal {
		case Minimize, Maximize:
			outputs[i] = []float64{math.NaN()}
			if len(objectives) > 0 {
				outputs[i][0], objectives = o.signed(objectives[0]), objectives[1:]
			}
		case Fit:
			for j := range o.Data {
				outputs[i] = append(outputs[i], o.Data[j]+residuals[j]*o.Sigma[j])
			}
			residuals = residuals[len(o.Data):]
		}
		if o.Constrained() {
			outputs[i], c = c[:o.Source.Count], c[o.Source.Count:]
		}
	}
	return outputs
}
