package core

import (
	"errors"
	"fmt"
	"slices"
)

// Functions are the user's side of [Minimize]. They run on the caller's goroutine, and may keep or
// change their arguments. A function reports a failed point with NaN, or by leaving its output,
// which arrives filled with NaN, unwritten.
type Functions struct {
	Objective   func(x []float64) float64
	Constraints func(x, c []float64)
	// Simulation gives f and c together, in place of the two above.
	Simulation func(x, c []float64) float64
	// Jacobian is optional. It writes the gradient of each nonlinear constraint in turn.
	Jacobian func(x, jacobian []float64)
	// Progress is optional. It sees each iteration with the best point, and returns true to stop.
	Progress func(record Iteration, best Point) (stop bool)
	// Residuals takes the place of Objective in a problem that has residuals. It writes them to r.
	Residuals func(x, r []float64)
	// ResidualSimulation takes the place of Simulation there.
	ResidualSimulation func(x, r, c []float64)
	// Objectives takes the place of Objective in a problem that has several. It writes them to f.
	Objectives func(x, f []float64)
	// ObjectiveSimulation takes the place of Simulation there.
	ObjectiveSimulation func(x, f, c []float64)
}

// Minimize solves the problem. It sets the problem's Combined and HasJacobian from the functions.
// If an error ends a run that has begun, the result still holds the best point.
func Minimize(problem Problem, functions Functions, options Options) (result Result, err error) {
	problem.Combined, problem.HasJacobian = functions.combined(), functions.Jacobian != nil
	if err := functions.check(problem); err != nil {
		return Result{Status: Running}, err
	}
	solver, err := NewSolver(problem, options)
	if err != nil {
		return Result{Status: Running}, err
	}
	defer func() {
		err = errors.Join(err, solver.Close())
		result = solver.Result()
	}()
	for seen, done := 0, false; !done; {
		requests, err := solver.AskInIteration()
		if err != nil {
			return result, err
		}
		// Asking again before each evaluation lets the time limit end a batch.
		if len(requests) > 0 {
			if err := solver.Tell(requests[0].ID, functions.evaluate(requests[0], problem)); err != nil {
				return result, err
			}
		}
		if text := solver.Log(); text != "" {
			fmt.Print(text)
		}
		for _, record := range solver.Iterations(seen) {
			seen++
			if best, ok := solver.Point(record.Best); ok && functions.Progress != nil && functions.Progress(record, best) {
				solver.Stop()
			}
		}
		done = solver.Status() != Running
	}
	return result, nil
}

func (f Functions) combined() bool {
	return f.Simulation != nil || f.ResidualSimulation != nil || f.ObjectiveSimulation != nil
}

func (f Functions) check(p Problem) error {
	scalar, vector := f.Objective != nil || f.Simulation != nil, f.Residuals != nil || f.ResidualSimulation != nil
	several := f.Objectives != nil || f.ObjectiveSimulation != nil
	if err := p.checkObjectives(); err != nil {
		return err
	}
	switch {
	case p.Objectives > 0 && (scalar || vector || !several):
		return invalid("the problem has %d objectives; give Objectives or ObjectiveSimulation, and no other function for f", p.Objectives)
	case p.Objectives == 0 && several:
		return invalid("there is a function for several objectives; set the problem's Objectives to their number")
	case f.ObjectiveSimulation != nil && (f.Objectives != nil || f.Constraints != nil):
		return invalid("give ObjectiveSimulation, or Objectives and Constraints, but not both")
	case p.Residuals > 0 && (scalar || !vector):
		return invalid("the problem has %d residuals; give Residuals or ResidualSimulation, and no Objective or Simulation", p.Residuals)
	case p.Residuals <= 0 && vector:
		return invalid("there is a function for residuals; set the problem's Residuals to their number")
	case f.Simulation != nil && (f.Objective != nil || f.Constraints != nil):
		return invalid("give Simulation, or Objective and Constraints, but not both")
	case f.ResidualSimulation != nil && (f.Residuals != nil || f.Constraints != nil):
		return invalid("give ResidualSimulation, or Residuals and Constraints, but not both")
	case !scalar && !vector && !several:
		return invalid("there is no Objective or Simulation function")
	case !f.combined() && f.Constraints == nil && len(p.Nonlinear) > 0:
		return invalid("the problem has %d nonlinear constraints and no Constraints function", len(p.Nonlinear))
	}
	return nil
}

func (f Functions) evaluate(request Request, p Problem) Values {
	values := Values{C: blank(len(p.Nonlinear))}
	if request.Want&Objective != 0 || p.Combined {
		values.Residuals, values.Objectives = blank(p.Residuals), blank(p.Objectives)
	}
	switch {
	case request.Want == Jacobian:
		values.Jacobian = blank(len(p.Nonlinear) * len(request.X))
		f.Jacobian(request.X, values.Jacobian)
	case f.Simulation != nil:
		values.F = f.Simulation(request.X, values.C)
	case f.ResidualSimulation != nil:
		f.ResidualSimulation(request.X, values.Residuals, values.C)
	case f.ObjectiveSimulation != nil:
		f.ObjectiveSimulation(request.X, values.Objectives, values.C)
	default:
		if request.Want&Constraints != 0 {
			f.Constraints(slices.Clone(request.X), values.C)
		}
		switch {
		case request.Want&Objective == 0:
		case p.Residuals > 0:
			f.Residuals(request.X, values.Residuals)
		case p.Objectives > 0:
			f.Objectives(request.X, values.Objectives)
		default:
			values.F = f.Objective(request.X)
		}
	}
	return values
}
