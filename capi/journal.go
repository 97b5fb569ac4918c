package main

// #include "shim.h"
import "C"

import (
	"cmp"

	"fdfs/core"
)

// goJournalHeader writes up to capacity numbers of one entry in the header of the journal at path,
// and returns how many the entry has:
//
//	"variables"        n
//	"constraints"      m
//	"residuals"        k, which is 0 if f is a single number
//	"objectives"       their number, which is 0 if there is one
//	"lower", "upper"   the m limits of c in the run that created the file, or none if not noted
//
// It returns 0 if the file is missing, empty, or ends within its header. It takes no lock and
// changes nothing.
//
//export goJournalHeader
func goJournalHeader(path, name *C.const_char, capacity C.int32_t, values *C.double) C.int32_t {
	return guard(func() (int, error) {
		if err := cmp.Or(required("path", path), required("name", name), room("values", values, capacity)); err != nil {
			return 0, err
		}
		header, err := core.ReadJournalHeader(C.GoString(path))
		numbers, known := map[string][]float64{
			"variables":   {float64(header.Variables)},
			"constraints": {float64(header.Constraints)},
			"residuals":   {float64(header.Residuals)},
			"objectives":  {float64(header.Objectives)},
			"lower":       header.Lower,
			"upper":       header.Upper,
		}[C.GoString(name)]
		switch {
		case !known:
			return 0, invalid("a journal's header has no entry %q", C.GoString(name))
		case err != nil || header.Variables == 0:
			return 0, err
		}
		copy(view(values, int(capacity)), numbers)
		return len(numbers), nil
	})
}

// goJournalName gives a name from the header of the journal at path: that of the given index within
// a kind of fdfs_set_names. It returns 1, or 0 with empty text if there is none. The text lasts as
// that of fdfs_message does. It takes no lock and changes nothing.
//
//export goJournalName
func goJournalName(path, kind *C.const_char, index C.int32_t, text **C.const_char) C.int32_t {
	return guard(func() (int, error) {
		if err := cmp.Or(required("path", path), required("kind", kind), notNegative("index", index)); err != nil {
			return 0, err
		}
		header, errHeader := core.ReadJournalHeader(C.GoString(path))
		names, errKind := listOf(&header.Names, C.GoString(kind))
		if err := cmp.Or(errKind, errHeader); err != nil {
			return 0, err
		}
		name := ""
		if int(index) < len(*names) {
			name = (*names)[index]
		}
		return flag(name != ""), putText(text, func() string { return name })
	})
}
