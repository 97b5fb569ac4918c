package main

// #include "shim.h"
import "C"

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"fdfs/core"
)

// goCreate makes a solver for n variables that starts from x0[n], and writes its handle, or 0
// after an error. Set the problem and the options next: they are fixed once the run starts.
//
//export goCreate
func goCreate(n C.int32_t, x0 *C.const_double, solver *C.fdfs_solver) C.int32_t {
	return guard(func() (int, error) {
		put(solver, 0, 0)
		if err := cmp.Or(required("solver", solver), core.CheckSize(int(n), 0)); err != nil {
			return 0, err
		}
		start, err := read("x0", x0, int(n))
		problem := core.Problem{X0: start}
		if err := cmp.Or(err, problem.Validate()); err != nil {
			return 0, err
		}
		*solver = register(&session{problem: problem, functions: map[core.Parts]C.shim_call{}})
		return 0, nil
	})
}

// goDestroy closes the solver, as fdfs_close does, and frees it even if that fails.
//
//export goDestroy
func goDestroy(solver C.fdfs_solver) C.int32_t {
	bytes := 0
	code := with(solver, func(s *session) (int, error) {
		sessions.Delete(solver)
		err := s.close()
		bytes = s.historyBytes()
		return 0, err
	})
	release(bytes)
	return code
}

// goSetBounds sets lower[n] <= x <= upper[n]. No evaluation crosses them, and equal bounds fix a
// variable.
//
//export goSetBounds
func goSetBounds(solver C.fdfs_solver, lower, upper *C.const_double) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		p.Lower, p.Upper = slices.Clone(view(lower, len(p.X0))), slices.Clone(view(upper, len(p.X0)))
		return nil
	})
}

// goSetLinear sets the constraints lower[rows] <= matrix[rows * n] x <= upper[rows].
// Every point meets them up to rounding, but for a last short step across each equality, which
// measures its multiplier. keep_feasible[rows] may be NULL. A nonzero entry forbids that step, and
// for an inequality even a violation by rounding.
//
//export goSetLinear
func goSetLinear(solver C.fdfs_solver, rows C.int32_t, matrix, lower, upper *C.const_double, keepFeasible *C.const_int32_t) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		n := len(p.X0)
		if err := cmp.Or(notNegative("rows", rows), core.CheckSize(n, int(rows)+len(p.Nonlinear))); err != nil {
			return err
		}
		entries, err := read("matrix", matrix, int(rows)*n)
		if err != nil {
			return err
		}
		p.Linear = make([]core.Linear, rows)
		for i, limits := range readLimits(int(rows), lower, upper, keepFeasible) {
			p.Linear[i] = core.Linear{Coefficients: entries[i*n : (i+1)*n], Limits: limits}
		}
		return nil
	})
}

// goSetNonlinear sets the constraints lower[m] <= c(x) <= upper[m]; equal sides make an equality.
// keep_feasible[m] may be NULL. A nonzero entry has that inequality checked first, and f is never
// asked for where it is violated.
//
//export goSetNonlinear
func goSetNonlinear(solver C.fdfs_solver, m C.int32_t, lower, upper *C.const_double, keepFeasible *C.const_int32_t) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		if err := cmp.Or(notNegative("m", m), core.CheckSize(len(p.X0), len(p.Linear)+int(m))); err != nil {
			return err
		}
		p.Nonlinear = readLimits(int(m), lower, upper, keepFeasible)
		return nil
	})
}

func readLimits(count int, lower, upper *C.const_double, keepFeasible *C.const_int32_t) []core.Limits {
	all := slices.Repeat([]core.Limits{{Lower: math.Inf(-1), Upper: math.Inf(1)}}, count)
	for i, value := range view(lower, count) {
		all[i].Lower = value
	}
	for i, value := range view(upper, count) {
		all[i].Upper = value
	}
	if keepFeasible != nil {
		for i, keep := range unsafe.Slice(keepFeasible, count) {
			all[i].KeepFeasible = keep != 0
		}
	}
	return all
}

// goSetResiduals makes the objective a vector of k residuals, and f the sum of their squares.
// Callbacks, fdfs_set_known and fdfs_tell_residuals then take k values in place of each f. If one
// of them fails, so has f. k is at most 100,000, and n * k at most 10 million; 0 means no residuals.
//
//export goSetResiduals
func goSetResiduals(solver C.fdfs_solver, k C.int32_t) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		p.Residuals = int(k)
		return nil
	})
}

// goSetObjectives gives the problem k objectives, all to be minimised, and has the run spend its
// budget on their Pareto front, which fdfs_front gives. Callbacks, fdfs_set_known and
// fdfs_tell_objectives then take k values in place of each f. k is at least 2; 0 means a single f.
//
//export goSetObjectives
func goSetObjectives(solver C.fdfs_solver, k C.int32_t) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		p.Objectives = int(k)
		return nil
	})
}

// goSetKnown gives points that were evaluated earlier, x[count * n], with their values f[count]
// and c[count * m]. They cost nothing and are never evaluated again. With residuals or several
// objectives, f[count * k] holds those. Call it after m and k are set.
//
//export goSetKnown
func goSetKnown(solver C.fdfs_solver, count C.int32_t, x, f, c *C.const_double) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		const maxKnown = 1_000_000
		if count > maxKnown {
			return fmt.Errorf("%w: %d known points; the limit is %d", core.ErrTooLarge, count, maxKnown)
		}
		if err := notNegative("count", count); err != nil {
			return err
		}
		kind := objectiveOf(p)
		n, m, k := len(p.X0), len(p.Nonlinear), kind.width()
		xs, err := read("x", x, int(count)*n)
		if err != nil {
			return err
		}
		fs, errF := read("f", f, int(count)*k)
		cs, errC := read("c", c, int(count)*m)
		if err := cmp.Or(errF, errC); err != nil {
			return err
		}
		p.Known = make([]core.Known, count)
		for i := range p.Known {
			v := kind.values(fs[i*k : (i+1)*k])
			p.Known[i] = core.Known{X: xs[i*n : (i+1)*n], F: v.F, C: cs[i*m : (i+1)*m], Residuals: v.Residuals, Objectives: v.Objectives}
		}
		return nil
	})
}

// goSetOption sets an option to a number. A flag takes 0 or 1, and a vector takes one number for
// all of its entries.
//
//export goSetOption
func goSetOption(solver C.fdfs_solver, name *C.const_char, value C.double) C.int32_t {
	return goSetOptionVector(solver, name, 1, &value)
}

// goSetOptionVector sets an option to values[count].
//
//export goSetOptionVector
func goSetOptionVector(solver C.fdfs_solver, name *C.const_char, count C.int32_t, values *C.const_double) C.int32_t {
	return configure(solver, func(_ *core.Problem, o *core.Options) error {
		if err := cmp.Or(required("name", name), notNegative("count", count)); err != nil {
			return err
		}
		numbers, err := read("values", values, int(count))
		if err != nil {
			return err
		}
		return o.Set(C.GoString(name), numbers...)
	})
}

// goSetOptionText sets an option that takes text.
//
//export goSetOptionText
func goSetOptionText(solver C.fdfs_solver, name, value *C.const_char) C.int32_t {
	return configure(solver, func(_ *core.Problem, o *core.Options) error {
		if err := cmp.Or(required("name", name), required("value", value)); err != nil {
			return err
		}
		return o.SetText(C.GoString(name), C.GoString(value))
	})
}
