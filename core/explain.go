package core

import (
	"fmt"
	"slices"
	"strings"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
)

var (
	halts = map[eval.Halt]Status{
		eval.Stopped:          Stopped,
		eval.TargetReached:    TargetReached,
		eval.OutOfEvaluations: OutOfEvaluations,
		eval.OutOfTime:        OutOfTime,
	}
	endings = map[method.Ending]Status{
		method.Converged:        Converged,
		method.NoiseFloor:       NoiseFloor,
		method.Infeasible:       Infeasible,
		method.Inconsistent:     Infeasible,
		method.Unbounded:        Unbounded,
		method.NothingEvaluated: NothingEvaluated,
		method.OutOfIterations:  OutOfIterations,
		method.Stalled:          Stalled,
	}
	doubts = map[gate.Doubt]string{
		gate.NoValues: "The functions have stopped giving values, even between points that had them. Check the simulator (its licence, disk or network) " +
			"and run again: with a journal, the lost points are tried again and no other is repeated.",
		gate.Corner: "It lies in a corner of a region where the functions fail or f jumps, and a descent may slip between the edges. " +
			"State those edges as constraints, or try another start.",
		gate.NoSpan: "The constraints leave too few feasible points around it to judge by. Raise feasibility_tol, " +
			"state opposite inequalities as an equality, or try another start.",
		gate.Unexamined:    "No frame has been completed around it. Run again from this point.",
		gate.Beaten:        "Another point that was evaluated is clearly better. Start from that one.",
		gate.LostNeighbour: "A neighbour on the grid failed, along %s, and may be better. If that was chance, delete it from the journal and run again.",
		gate.TooCoarse:     "f rises steeply across the smallest frame, so a minimum may lie within it. Set x_scale to the distances over which f changes, or lower final_radius.",
		gate.Plateau:       "It lies on a plateau: %s no effect here. Try another start, or bound the variables to where they matter.",
		gate.RunOff:        "f has gone on falling as x grew far beyond its start, until rounding hid the rest. Try another start, or add bounds.",
		gate.Kink:          "It lies on a kink, along which frames alone may miss a descent.",
		gate.TooRough:      "f has steps or ripples here that are large beside its changes, and they may hide a descent. Set global_search, or check x_scale.",
		gate.Unsettled:     "The noise hides whether f falls further.",
	}
)

// explain gives the status for what the driver returned or panicked with, and any words to add.
func (s *Solver) explain(ending any) (Status, string) {
	var status Status
	var notes []string
	switch ending := ending.(type) {
	case eval.Halt:
		counts, best := s.evaluator.Counts, s.evaluator.Whole.Best()
		if ending == eval.OutOfEvaluations && best != nil && !best.HasF() && counts.Failures == counts.Evaluations {
			return NothingEvaluated, "The evaluations ran out; raise maxfev to look further."
		}
		status = halts[ending]
	case method.Outcome:
		status, notes = endings[ending.Ending], s.notesOn(ending)
	default:
		return InternalError, fmt.Sprint(ending)
	}
	notes = append(notes, s.notesOnSearch(status)...)
	if s.evaluator.WrongJacobian() {
		notes = append(notes, "The Jacobian disagrees with the constraints' values, so differences replaced it; check it.")
	}
	return status, strings.Join(notes, " ")
}

// notesOnSearch says what a global search or an average does and does not show.
func (s *Solver) notesOnSearch(status Status) (notes []string) {
	if count := len(s.driver.Solutions()); s.options.GlobalSearch && count > 0 && status != TargetReached {
		notes = append(notes, fmt.Sprintf("Distinct local solutions found: %d. A better one may exist.", count))
	}
	switch f, standardError := s.driver.Estimate(); {
	case standardError > 0:
		notes = append(notes, fmt.Sprintf("The expected value of f at the point is about %.6g, with a standard error of %.2g.", f, standardError))
	case standardError == 0:
		notes = append(notes, "f showed no randomness.")
	}
	if s.driver.HasRandomConstraints() && status.Success() {
		notes = append(notes, "The expected value of each random constraint is within its limits with 95% confidence.")
	} else if s.driver.HasRandomConstraints() && !s.driver.MeetsConstraints() {
		notes = append(notes, "No point meets the random constraints with 95% confidence; a random equality needs a feasibility_tol above its noise.")
	}
	return notes
}

func (s *Solver) notesOn(outcome method.Outcome) (notes []string) {
	switch {
	case outcome.Ending == method.Inconsistent:
		return []string{"The bounds and the linear constraints admit no point."}
	case outcome.Ending == method.Stalled:
		return []string{s.describeDoubt(outcome.Claim)}
	case !outcome.Success():
		return nil
	}
	if outcome.Ending == method.Converged && s.evaluator.Region.HasContinuous() {
		notes = append(notes, "Lower final_radius for more digits.")
	}
	if outcome.Ending == method.NoiseFloor && s.driver.MeasuredNoise() && !s.options.Stochastic {
		notes = append(notes, "Set noise or constraint_noise if the level is known.")
	}
	if outcome.OnEdge {
		notes = append(notes, "The point lies on an edge, beyond which the functions fail or f jumps.")
	}
	history := s.evaluator.Whole.History()
	if len(history) > 1 && !slices.ContainsFunc(history, func(p *eval.Point) bool { return p.HasF() && p.F != outcome.Claim.Point.F }) {
		notes = append(notes, "f never changed, at any size of step; if it should have, check that it reads its input.")
	}
	return notes
}

func (s *Solver) describeDoubt(claim gate.Claim) string {
	var names []string
	for _, i := range claim.Variables {
		names = append(names, s.variableName(i))
	}
	list, text := strings.Join(names, " and "), doubts[claim.Doubt]
	switch {
	case claim.Doubt == gate.LostNeighbour:
		return fmt.Sprintf(text, list)
	case claim.Doubt == gate.Plateau && len(names) == 0:
		return fmt.Sprintf(text, "the variables have")
	case claim.Doubt == gate.Plateau && len(names) == 1:
		return fmt.Sprintf(text, list+" has")
	case claim.Doubt == gate.Plateau:
		return fmt.Sprintf(text, list+" have")
	case claim.Doubt == gate.Kink && s.options.NoModelSearch:
		return text + " Use model_search."
	case claim.Doubt == gate.Kink:
		return text + " The models could not follow it through the noise or rounding of f. Try another start, or set global_search."
	case claim.Doubt == gate.Unsettled && !s.evaluator.Region.HasContinuous():
		return text + " The grid has no more points nearby to average over."
	case claim.Doubt == gate.Unsettled && !s.options.Stochastic:
		return text + " Set stochastic if f is random."
	}
	return text
}

func (s *Solver) variableName(i int) string {
	if i < len(s.names) {
		return s.names[i]
	}
	return fmt.Sprintf("x[%d]", i)
}
