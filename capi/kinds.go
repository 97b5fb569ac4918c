package main

// #include "shim.h"
import "C"

import (
	"cmp"
	"slices"

	"fdfs/core"
)

// goSetValues has the variable of the given index take only values[count], which must increase, as
// stock sizes do. x holds the value itself. A count of 0 takes the list back. For values without an
// order, set the option categorical. The start of the run checks the list.
//
//export goSetValues
func goSetValues(solver C.fdfs_solver, variable, count C.int32_t, values *C.const_double) C.int32_t {
	return configure(solver, func(p *core.Problem, o *core.Options) error {
		list, err := readValues(count, values)
		if err := cmp.Or(checkVariable("variable", variable, p), err); err != nil {
			return err
		}
		lists := make([][]float64, len(p.X0))
		copy(lists, o.Values)
		lists[variable] = list
		o.Values = lists
		return nil
	})
}

// goSetCondition has a variable count only while the variable choice, which the option categorical
// marks, has one of values[count]. Otherwise it is held at its start. Conditions on several choices
// must all hold. A count of 0 takes this one back. The start of the run checks the values.
//
//export goSetCondition
func goSetCondition(solver C.fdfs_solver, variable, choice, count C.int32_t, values *C.const_double) C.int32_t {
	return configure(solver, func(p *core.Problem, o *core.Options) error {
		list, err := readValues(count, values)
		if err := cmp.Or(checkVariable("variable", variable, p), checkVariable("choice", choice, p), err); err != nil {
			return err
		}
		o.Conditions = slices.DeleteFunc(slices.Clone(o.Conditions), func(old core.Condition) bool {
			return old.Variable == int(variable) && old.Choice == int(choice)
		})
		if count > 0 {
			o.Conditions = append(o.Conditions, core.Condition{Variable: int(variable), Choice: int(choice), Values: list})
		}
		return nil
	})
}

func readValues(count C.int32_t, values *C.const_double) ([]float64, error) {
	if err := notNegative("count", count); err != nil {
		return nil, err
	}
	return read("values", values, int(count))
}

func checkVariable(name string, index C.int32_t, p *core.Problem) error {
	if index < 0 || int(index) >= len(p.X0) {
		return invalid("%s is %d; it must index one of the %d variables, from 0", name, index, len(p.X0))
	}
	return nil
}
