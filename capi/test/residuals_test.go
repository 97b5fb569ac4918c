package test

import (
	"math"
	"path/filepath"
	"testing"

	"fdfs/core"
)

// There are more residuals than fit on the callback loop's stack.
const lineResiduals = 600

func line(x, r vector) {
	for i := range lineResiduals {
		t := float64(i) / lineResiduals
		r[i] = x[0] + float64(x[1]*t) - math.Exp(t)
	}
}

func lineInDisc(t *testing.T) *solver {
	s := bareDisc(t)
	s.k = lineResiduals
	s.check(setResiduals(s.handle, lineResiduals))
	return s
}

func TestResidualsGiveTheRunOfGo(t *testing.T) {
	problem, known := discProblem(), core.Known{X: vector{0.5, 0.5}, C: vector{0.5}, Residuals: make(vector, lineResiduals)}
	line(known.X, known.Residuals)
	problem.Residuals, problem.Known = lineResiduals, []core.Known{known}
	want := must(core.Minimize(problem, core.Functions{Residuals: line, Constraints: disc}, core.Options{BatchSize: 2}))
	if !(want.Fit.StdErr[0] > 0) {
		t.Fatalf("the standard errors are %v", want.Fit.StdErr)
	}
	for name, run := range map[string]func(*solver){
		"a callback each": func(s *solver) {
			s.on(objective, func(x, r vector) int32 { line(x, r); return ok })
			s.on(constraints, func(x, c vector) int32 { disc(x, c); return ok })
			s.solved()
		},
		"one simulation": func(s *solver) {
			s.on(simulation, func(x, values vector) int32 { line(x, values); disc(x, values[s.k:]); return ok })
			s.solved()
		},
		"ask and tell": func(s *solver) {
			ids, parts, x, r, c := []int64{0}, []int32{0}, make(vector, 2), make(vector, s.k), vector{0}
			for s.check(ask(s.handle, 0, 1, ids, parts, x)) > 0 {
				line(x, r)
				disc(x, c)
				s.check(tellResiduals(s.handle, ids[0], parts[0], lineResiduals, r, c, nil))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := lineInDisc(t)
			s.check(setKnown(s.handle, 1, known.X, known.Residuals, known.C))
			s.check(setOption(s.handle, "batch_size", 2))
			run(s)
			same(t, "the result", s.result(), want)
			same(t, "the known residuals", s.point(0).Residuals, known.Residuals)
		})
	}
}

func TestMisuseOfResiduals(t *testing.T) {
	plain, r, c := bareDisc(t), make(vector, lineResiduals), vector{0}
	plain.refused(setResiduals(plain.handle, -1), errorInvalid, "residuals is -1")
	plain.refused(setResiduals(plain.handle, 1<<30), errorTooLarge, "the limit is")
	plain.refused(fit(plain.handle, nil, nil, nil, nil, nil), errorInvalid, "call fdfs_set_residuals")
	plain.refused(tellResiduals(plain.handle, 1, objective, 1, r, nil, nil), errorInvalid, "call fdfs_set_residuals")
	plain.refused(descent(plain.handle, 0), errorInvalid, "no iteration 0")

	s, path := lineInDisc(t), cString(filepath.Join(t.TempDir(), "run.csv"))
	if early := s.result(); !math.IsNaN(early.Residuals[0]) || !math.IsNaN(early.Fit.StdErr[1]) {
		t.Errorf("before the run: %+v", early)
	}
	s.check(setOptionText(s.handle, "journal", path))
	ids, parts := []int64{0}, []int32{0}
	s.check(ask(s.handle, 0, 1, ids, parts, make(vector, 2)))
	s.refused(tell(s.handle, ids[0], parts[0], 1, c, nil), errorInvalid, "fdfs_tell_residuals")
	s.refused(tellResiduals(s.handle, ids[0], parts[0], 5, r, c, nil), errorInvalid, "5 residuals were told; the problem has 600")
	s.refused(tellResiduals(s.handle, ids[0], parts[0], -1, r, c, nil), errorInvalid, "k is -1")
	s.refused(tellResiduals(s.handle, ids[0], parts[0], lineResiduals, nil, c, nil), errorInvalid, "residuals is a null pointer")
	s.check(tellResiduals(s.handle, ids[0], parts[0], lineResiduals, r, c, nil))
	s.check(journalHeader(path, cString("residuals"), 1, c))
	same(t, "the journal's residuals", c[0], lineResiduals)
}
