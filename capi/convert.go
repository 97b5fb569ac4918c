package main

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"fdfs/core"
)

// maxValues bounds any array that is read from the caller, so that a wild size is refused before
// anything is allocated.
const maxValues = 100_000_000

var errHandle = errors.New("bad solver handle")

var errorCodes = map[error]C.int32_t{
	core.ErrInvalid:       C.FDFS_ERROR_INVALID,
	core.ErrUnknownOption: C.FDFS_ERROR_UNKNOWN_OPTION,
	core.ErrTooLarge:      C.FDFS_ERROR_TOO_LARGE,
	core.ErrState:         C.FDFS_ERROR_STATE,
	core.ErrJournal:       C.FDFS_ERROR_JOURNAL,
	errHandle:             C.FDFS_ERROR_HANDLE,
}

// guard runs the body of an export. It turns an error or a panic into a code and the error text.
func guard(body func() (int, error)) (code C.int32_t) {
	defer func() {
		if cause := recover(); cause != nil {
			code = fail(fmt.Errorf("%w: %v", core.ErrInternal, cause))
		}
	}()
	count, err := body()
	if err != nil {
		return fail(err)
	}
	return C.int32_t(count)
}

func fail(err error) C.int32_t {
	code := C.int32_t(C.FDFS_ERROR_INTERNAL)
	for kind, kindCode := range errorCodes {
		if errors.Is(err, kind) {
			code = max(code, kindCode)
		}
	}
	message := C.CString(err.Error())
	defer C.free(unsafe.Pointer(message))
	return C.shim_fail(code, message)
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", core.ErrInvalid, fmt.Sprintf(format, args...))
}

func outOfTurn(reason string) error { return fmt.Errorf("%w: %s", core.ErrState, reason) }

func required[T any](name string, pointer *T) error {
	if pointer == nil {
		return invalid("%s is a null pointer", name)
	}
	return nil
}

func notNegative(name string, size C.int32_t) error {
	if size < 0 {
		return invalid("%s is %d; it cannot be negative", name, size)
	}
	return nil
}

// room checks an output array with its capacity.
func room[T any](name string, array *T, capacity C.int32_t) error {
	if capacity > 0 {
		return required(name, array)
	}
	return notNegative("capacity", capacity)
}

// view gives the caller's memory as a slice, or nil for a null pointer.
func view(array *C.double, count int) []float64 {
	if array == nil {
		return nil
	}
	return unsafe.Slice((*float64)(array), count)
}

// read copies an array of the caller's, which may be null only if it is empty.
func read(name string, array *C.double, count int) ([]float64, error) {
	switch {
	case count == 0:
		return nil, nil
	case count > maxValues:
		return nil, fmt.Errorf("%w: %s has %d values; the limit is %d", core.ErrTooLarge, name, count, maxValues)
	}
	return slices.Clone(view(array, count)), required(name, array)
}

// put writes entry index of an optional output.
func put[T any](array *T, index int, value T) {
	if array != nil {
		unsafe.Slice(array, index+1)[index] = value
	}
}

// putRow writes row index of an optional matrix.
func putRow(matrix *C.double, index int, row []float64) {
	if matrix != nil {
		copy(view(matrix, (index+1)*len(row))[index*len(row):], row)
	}
}

// putIndexes writes as many indexes as fit, and gives the number that there are.
func putIndexes(array *C.int32_t, capacity C.int32_t, indexes []int) (int, error) {
	if err := room("indexes", array, capacity); err != nil {
		return 0, err
	}
	for i := range min(int(capacity), len(indexes)) {
		put(array, i, C.int32_t(indexes[i]))
	}
	return len(indexes), nil
}

// putText gives the caller a string that lives until its thread is given another.
func putText(target **C.const_char, text func() string) error {
	if err := required("text", target); err != nil {
		return err
	}
	*target = C.shim_keep_text(C.CString(text()))
	return nil
}

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}
