package problem

import (
	"cmp"
	"math"
	"slices"

	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// NewSolver puts the problem to the engine. With an empty path there is no journal.
func (p *Problem) NewSolver(journal string) (*core.Solver, error) {
	return core.NewSolver(p.engineProblem(), p.engineOptions(journal))
}

// Validate gives the engine's objection to the problem, if it has one.
func (p *Problem) Validate() error {
	if err := accepted(p.engineProblem(), p.engineOptions("")); err != nil {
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
	return p
}

// Describes reports whether the journal has the model's shape.
func (m Model) Describes(journal core.JournalHeader) bool {
	p := m.engineProblem()
	return journal.Variables == len(p.X0) && journal.Constraints == len(p.Nonlinear) && journal.Residuals == p.Residuals
}

func (p *Problem) engineOptions(journal string) core.Options {
	o := p.Options
	o.Journal, o.BatchSize, o.Integrality, o.Granularity = journal, cmp.Or(o.BatchSize, p.Workers), nil, nil
	o.MaxEvaluations, o.FeasibilityTol = p.Budget(), p.Tolerance()
	for _, v := range p.Variables {
		o.Granularity = append(o.Granularity, v.Step)
	}
	if o.Target != nil {
		o.Target = new(p.Signed(*o.Target))
	}
	return o
}

// Values answers the engine with the values of each output, where nil stands for a failure.
func (m Model) Values(outputs [][]float64) core.Values {
	var answer core.Values
	for i, o := range m.Outputs {
		values := outputs[i]
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, o.Source.Count)
		}
		if o.Constrained() {
			answer.C = append(answer.C, values...)
		}
		switch o.Goal {
		case Minimize, Maximize:
			answer.F = m.Signed(values[0])
		case Fit:
			for j, value := range values {
				answer.Residuals = append(answer.Residuals, (value-o.Data[j])/o.Sigma[j])
			}
		}
	}
	return answer
}

// OutputsAt is the reverse of [Model.Values]. It gives nil for an ignored output.
func (m Model) OutputsAt(point core.Point) [][]float64 {
	outputs, c, residuals := make([][]float64, len(m.Outputs)), point.C, point.Residuals
	for i, o := range m.Outputs {
		switch o.Goal {
		case Minimize, Maximize:
			outputs[i] = []float64{m.Signed(point.F)}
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
