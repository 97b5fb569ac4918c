package test

import (
	"math"
	"path/filepath"
	"testing"

	"fdfs/core"
)

func twoDistances(x, f vector) { f[0], f[1] = distance(x), distance(vector{-x[0], x[1]}) }

func tradeInDisc(t *testing.T) *solver {
	s := bareDisc(t)
	s.k = 2
	s.check(setObjectives(s.handle, 2))
	s.check(setOption(s.handle, "maxfev", 30))
	return s
}

func (s *solver) front() (points []core.Point) {
	indexes := make([]int32, s.check(front(s.handle, 0, nil)))
	s.check(front(s.handle, int32(len(indexes)), indexes))
	for _, index := range indexes {
		p := s.point(index)
		p.Residuals, p.Objectives = nil, make(vector, s.k)
		s.check(historyObjectives(s.handle, index, 1, p.Objectives))
		points = append(points, p)
	}
	return points
}

func TestObjectivesGiveTheFrontOfGo(t *testing.T) {
	problem, known := discProblem(), core.Known{X: vector{0, 1}, C: vector{1}, Objectives: vector{4, 4}}
	problem.Objectives, problem.Known = 2, []core.Known{known}
	options := core.Options{MaxEvaluations: 30, BatchSize: 3, Asynchronous: true}
	want := must(core.Minimize(problem, core.Functions{Objectives: twoDistances, Constraints: disc}, options))
	if want.Status != core.FrontFound {
		t.Fatal(want.Message)
	}
	for name, run := range map[string]func(*solver){
		"a callback each": func(s *solver) {
			s.on(objective, func(x, f vector) int32 { twoDistances(x, f); return ok })
			s.on(constraints, func(x, c vector) int32 { disc(x, c); return ok })
			s.check(solve(s.handle))
		},
		"one simulation": func(s *solver) {
			s.on(simulation, func(x, values vector) int32 { twoDistances(x, values); disc(x, values[2:]); return ok })
			s.check(solve(s.handle))
		},
		"ask and tell": func(s *solver) {
			ids, parts, x, f, c := []int64{0}, []int32{0}, make(vector, 2), make(vector, 2), vector{0}
			for s.check(ask(s.handle, 0, 1, ids, parts, x)) > 0 {
				twoDistances(x, f)
				disc(x, c)
				s.check(tellObjectives(s.handle, ids[0], parts[0], 2, f, c, nil))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := tradeInDisc(t)
			s.check(setKnown(s.handle, 1, known.X, known.Objectives, known.C))
			s.check(setOption(s.handle, "batch_size", 3))
			s.check(setOption(s.handle, "asynchronous", 1))
			run(s)
			same(t, "the front", s.front(), want.Front)
			same(t, "the success", best(s.handle, nil, nil, nil, nil), 1)
		})
	}
}

func TestMisuseOfObjectives(t *testing.T) {
	plain, f, c := bareDisc(t), vector{1, 2, 3}, vector{0}
	plain.refused(setObjectives(plain.handle, 1), errorInvalid, "objectives")
	plain.refused(setObjectives(plain.handle, 1<<30), errorTooLarge, "the limit is")
	plain.refused(tellObjectives(plain.handle, 1, objective, 2, f, nil, nil), errorInvalid, "call fdfs_set_objectives")
	same(t, "the front of one objective", plain.withDiscCallbacks().solved().Status.Success() && len(plain.front()) == 0, true)

	s, path := tradeInDisc(t), cString(filepath.Join(t.TempDir(), "run.csv"))
	s.refused(setResiduals(s.handle, 2), errorInvalid, "residuals")
	s.check(setNames(s.handle, cString("objectives"), 2, []*byte{&cString("mass")[0], &cString("sag")[0]}))
	s.check(setOptionText(s.handle, "journal", path))
	ids, parts := []int64{0}, []int32{0}
	s.check(ask(s.handle, 0, 1, ids, parts, make(vector, 2)))
	s.refused(tell(s.handle, ids[0], parts[0], 1, c, nil), errorInvalid, "fdfs_tell_objectives")
	s.refused(tellResiduals(s.handle, ids[0], parts[0], 2, f, c, nil), errorInvalid, "no residuals")
	s.refused(tellObjectives(s.handle, ids[0], parts[0], 3, f, c, nil), errorInvalid, "3 objectives were told; the problem has 2")
	s.refused(tellObjectives(s.handle, ids[0], parts[0], 2, nil, c, nil), errorInvalid, "objectives is a null pointer")
	s.check(tellObjectives(s.handle, ids[0], parts[0], 2, f, c, nil))
	s.check(journalHeader(path, cString("objectives"), 1, c))
	var name *byte
	s.check(journalName(path, cString("objectives"), 1, &name))
	same(t, "the journal's objectives", []any{c[0], goString(name)}, []any{2, "sag"})
}

func TestListsAndConditionsCanBeReplacedAndTakenBack(t *testing.T) {
	s := newSolver(t, 0, 1, 1, 1)
	s.check(setBounds(s.handle, vector{0, -9, -9, -9}, vector{1, 9, 9, 9}))
	s.check(setOptionVector(s.handle, cString("categorical"), 4, vector{1, 0, 0, 0}))
	s.check(setValues(s.handle, 1, 2, vector{1, 7}))
	s.check(setValues(s.handle, 1, 3, vector{1, 3, 8}))
	s.check(setValues(s.handle, 2, 2, vector{1, 7}))
	s.check(setValues(s.handle, 2, 0, nil))
	s.check(setCondition(s.handle, 2, 0, 1, vector{1}))
	s.check(setCondition(s.handle, 2, 0, 0, nil))
	s.check(setCondition(s.handle, 3, 0, 1, vector{0}))
	s.check(setCondition(s.handle, 3, 0, 1, vector{1}))

	s.refused(setValues(s.handle, 4, 1, vector{1}), errorInvalid, "variable is 4")
	s.refused(setValues(s.handle, 1, -1, nil), errorInvalid, "count is -1")
	s.refused(setValues(s.handle, 1, 2, nil), errorInvalid, "values is a null pointer")
	s.refused(setCondition(s.handle, 1, -1, 1, vector{1}), errorInvalid, "choice is -1")

	s.on(objective, func(x, f vector) int32 {
		f[0] = 100*x[0] + math.Pow(x[1]-4, 2) + math.Pow(x[2]-4, 2) + math.Pow(x[3]-4, 2)
		return ok
	})
	if x := s.solved().X; x[0] != 0 || x[1] != 3 || math.Abs(x[2]-4) > 1e-3 || x[3] != 1 {
		t.Errorf("the solution is %v", x)
	}
}
