package core

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Names say what the variables and outputs are called. A name is any UTF-8 text without a null
// character. Each kind is either left empty or named in full, with names that differ.
type Names struct {
	Variables []string
	Objective string
	// Constraints names the nonlinear ones.
	Constraints []string
	Residuals   []string
	// Objectives takes the place of Objective if the problem has several.
	Objectives []string
}

// maxNameBytes bounds all names together, and with them a journal's header.
const maxNameBytes = 2_000_000

func (n Names) check(p Problem) error {
	var objective []string
	if n.Objective != "" {
		objective = []string{n.Objective}
	}
	if n.Objective != "" && p.Objectives > 0 {
		return invalid("there is one name for %d objectives; name each of them", p.Objectives)
	}
	size := 0
	for _, names := range [][]string{n.Variables, objective, n.Constraints, n.Residuals, n.Objectives} {
		for _, name := range names {
			size += len(name)
		}
	}
	if size > maxNameBytes {
		return fmt.Errorf("%w: the names have %d bytes; the limit is %d", ErrTooLarge, size, maxNameBytes)
	}
	return cmp.Or(
		checkNames("variable", n.Variables, len(p.X0)),
		checkNames("objective", objective, 1),
		checkNames("nonlinear constraint", n.Constraints, len(p.Nonlinear)),
		checkNames("residual", n.Residuals, p.Residuals),
		checkNames("objective", n.Objectives, p.Objectives),
	)
}

func checkNames(kind string, names []string, count int) error {
	if len(names) > 0 && len(names) != count {
		return invalid("there are %d names for %d %ss", len(names), count, kind)
	}
	seen := map[string]bool{}
	for i, name := range names {
		switch {
		case name == "":
			return invalid("the name of %s %d is empty", kind, i)
		case !utf8.ValidString(name) || strings.ContainsRune(name, 0):
			return invalid("the name of %s %d, %.100q, is not UTF-8 text without a null character", kind, i, name)
		case seen[name]:
			return invalid("two %ss have the name %.100q", kind, name)
		}
		seen[name] = true
	}
	return nil
}
