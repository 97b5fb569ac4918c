package main

import "fdfs/core"

// objective says what stands in the place of f: one number, residuals, or several objectives.
type objective struct{ residuals, objectives int }

func objectiveOf(p *core.Problem) objective { return objective{p.Residuals, p.Objectives} }

func (s *session) objective() objective {
	s.Lock()
	defer s.Unlock()
	return objectiveOf(&s.problem)
}

// vector gives the word by which the ABI's functions call the numbers, or "" for a single f.
func (o objective) vector() string {
	switch {
	case o.residuals > 0:
		return "residuals"
	case o.objectives > 0:
		return "objectives"
	}
	return ""
}

// width counts the numbers.
func (o objective) width() int { return max(o.residuals, o.objectives, 1) }

// values puts the numbers where the engine reads them.
func (o objective) values(numbers []float64) core.Values {
	switch {
	case o.residuals > 0:
		return core.Values{Residuals: numbers}
	case o.objectives > 0:
		return core.Values{Objectives: numbers}
	}
	return core.Values{F: numbers[0]}
}

func errWithout(vector string) error {
	return invalid("the problem has no %s; call fdfs_set_%[1]s before the run starts", vector)
}
