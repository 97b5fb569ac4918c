package main

// #include "shim.h"
import "C"

import (
	"cmp"
	"fmt"
	"unsafe"

	"fdfs/core"
)

// maxNames exceeds the size of every kind, so that a wild count reads nothing.
const maxNames = 1_000_000

// goSetNames names all of one kind with names[count], which head the journal's columns. The kind is
// "variables", "objective", "objectives", "constraints" (the nonlinear ones) or "residuals". A name
// is any UTF-8 text, and those of a kind differ. A journal with names is matched by name, whatever
// their order. A count of 0 takes the names back. Call it after the number of that kind is set.
//
//export goSetNames
func goSetNames(solver C.fdfs_solver, kind *C.const_char, count C.int32_t, names *C.const_text) C.int32_t {
	return configure(solver, func(p *core.Problem, _ *core.Options) error {
		texts, err := readNames(count, names)
		if err := cmp.Or(required("kind", kind), err); err != nil {
			return err
		}
		if C.GoString(kind) != "objective" {
			list, err := listOf(&p.Names, C.GoString(kind))
			if err == nil {
				*list = texts
			}
			return err
		}
		if len(texts) > 1 {
			return invalid("there are %d names for one objective", len(texts))
		}
		p.Names.Objective = cmp.Or(texts...)
		return nil
	})
}

func readNames(count C.int32_t, names *C.const_text) (texts []string, err error) {
	if count > maxNames {
		return nil, fmt.Errorf("%w: %d names; the limit is %d", core.ErrTooLarge, count, maxNames)
	}
	if count <= 0 || names == nil {
		return nil, cmp.Or(notNegative("count", count), room("names", names, count))
	}
	for i, name := range unsafe.Slice(names, count) {
		if name == nil {
			return nil, invalid("name %d is a null pointer", i)
		}
		texts = append(texts, C.GoString(name))
	}
	return texts, nil
}

// listOf finds the names of a kind. That of the objective is a copy.
func listOf(names *core.Names, kind string) (*[]string, error) {
	switch kind {
	case "variables":
		return &names.Variables, nil
	case "objective":
		return &[]string{names.Objective}, nil
	case "objectives":
		return &names.Objectives, nil
	case "constraints":
		return &names.Constraints, nil
	case "residuals":
		return &names.Residuals, nil
	}
	return nil, invalid(`there is no kind of names %q; give "variables", "objective", "objectives", "constraints" or "residuals"`, kind)
}
