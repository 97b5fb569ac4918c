package study

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

func (s *Study) statusAtBudget() core.Status {
	if len(s.History.Front) > 0 {
		return core.FrontFound
	}
	return core.OutOfEvaluations
}

func setStatus(result *core.Result, status core.Status) {
	table := core.StatusTable()
	info := table[slices.IndexFunc(table, func(info core.StatusInfo) bool { return info.Status == status })]
	result.Status, result.Message = status, info.Message
}

// engineRemarks give way to the command's own. The summary counts the front. And the engine sees only asks and tells,
// so it takes batch_size for the number of workers, and the time in which the study records an evaluation for theirs.
var engineRemarks = regexp.MustCompile(` Points on the front: \d+\.| The \d+ workers were idle .*`)

// reword puts the engine's message in the terms of the command.
func (s *Study) reword(result *core.Result) {
	const ofTheLibrary = "run again: with the same journal, or with the history as known points, no"
	message := strings.Replace(result.Message, ofTheLibrary, "run the same command again; no", 1)
	result.Message = engineRemarks.ReplaceAllString(message, "") + s.idleAdvice()
}

// idleAdvice follows from the share that the summary prints.
func (s *Study) idleAdvice() string {
	if s.problem.Options.Asynchronous || s.problem.Workers == 1 || s.Busy == 0 || s.Busy >= 0.5 {
		return ""
	}
	return " The workers were mostly idle; set asynchronous, so that none waits for the slowest of a batch."
}

// reassess adds what all the evaluations show of the result, those of earlier questions included.
func (s *Study) reassess(result *core.Result) error {
	var evaluated []core.Known
	for _, p := range s.History.Points() {
		if p.Valued() {
			evaluated = append(evaluated, s.problem.AsKnown(p.Design))
		}
	}
	reassessed, err := s.problem.Reassess(evaluated, *result)
	if err != nil {
		return err
	}
	// Without rounding, a converged run's own multipliers need no confirmation.
	if result.Status == core.Converged && hasAllDigits(s.History) {
		for i, multiplier := range reassessed.Multipliers {
			if math.IsNaN(multiplier) {
				reassessed.Multipliers[i] = result.Multipliers[i]
			}
		}
	}
	*result = reassessed
	outOfBudget := slices.Contains([]core.Status{core.OutOfEvaluations, core.OutOfTime, core.OutOfIterations}, result.Status)
	switch {
	case !outOfBudget || result.Residuals == nil:
	case slices.ContainsFunc(result.Fit.StdErr, text.Finite):
		result.Message += " The standard errors are provisional, since the fit has not converged."
	default:
		result.Message += " The evaluations so far justify no standard errors."
	}
	return nil
}

// hasAllDigits reports whether the program prints the outputs that count without rounding them much.
func hasAllDigits(h *history.History) bool {
	const fewDigits = 12
	isLong := func(value float64) bool {
		rounded, _ := text.ParseNumber(text.Rounded(value, fewDigits))
		return text.Finite(value) && rounded != value
	}
	for i, o := range h.Outputs {
		if o.Needed() && !slices.ContainsFunc(h.Evaluated, func(p history.Point) bool { return slices.ContainsFunc(p.Outputs[i], isLong) }) {
			return false
		}
	}
	return true
}
