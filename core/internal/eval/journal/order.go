package journal

import (
	"cmp"
	"fmt"
	"slices"
)

// order says where each variable, constraint, residual and objective is found in an entry. Nil means in its place.
type order struct{ x, c, r, f []int }

// matching gives the order that turns entries under the file's names into entries under the
// problem's. A kind that either leaves unnamed goes by position.
func matching(file, problem Names) (order, error) {
	x, errX := places("variable", file.Variables, problem.Variables)
	c, errC := places("constraint", file.Constraints, problem.Constraints)
	r, errR := places("residual", file.Residuals, problem.Residuals)
	f, errF := places("objective", file.Objectives, problem.Objectives)
	if file.Objective != "" && problem.Objective != "" && file.Objective != problem.Objective {
		errF = anotherProblem(fmt.Sprintf("the objective %q", file.Objective), fmt.Sprintf("%q", problem.Objective))
	}
	return order{x, c, r, f}, cmp.Or(errX, errF, errC, errR)
}

func places(kind string, have, want []string) ([]int, error) {
	if len(have) == 0 || len(want) == 0 || slices.Equal(have, want) {
		return nil, nil
	}
	placeOf := map[string]int{}
	for i, name := range have {
		placeOf[name] = i
	}
	found := make([]int, len(want))
	for i, name := range want {
		place, ok := placeOf[name]
		if !ok {
			return nil, anotherProblem(fmt.Sprintf("the %ss %.300s", kind, fmt.Sprintf("%q", have)), fmt.Sprintf("the %s %q", kind, name))
		}
		found[i] = place
	}
	return found, nil
}

func anotherProblem(its, ours any) error {
	return fmt.Errorf("it belongs to another problem, with %v, where this one has %v; choose another path", its, ours)
}

func (o order) inverse() order {
	invert := func(places []int) []int {
		back := slices.Clone(places)
		for i, place := range places {
			back[place] = i
		}
		return back
	}
	return order{invert(o.x), invert(o.c), invert(o.r), invert(o.f)}
}

// apply leaves the entry's own slices as they are.
func (o order) apply(e Entry) Entry {
	e.X, e.C, e.Residuals, e.Objectives = pick(e.X, o.x), pick(e.C, o.c), pick(e.Residuals, o.r), pick(e.Objectives, o.f)
	if len(e.Jacobian) > 0 && (o.x != nil || o.c != nil) {
		gradients := pick(slices.Collect(slices.Chunk(e.Jacobian, len(e.X))), o.c)
		e.Jacobian = nil
		for _, gradient := range gradients {
			e.Jacobian = append(e.Jacobian, pick(gradient, o.x)...)
		}
	}
	return e
}

func pick[T any](values []T, places []int) []T {
	if places == nil || len(values) != len(places) {
		return values
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}
