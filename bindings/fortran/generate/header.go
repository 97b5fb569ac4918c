package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A header is what fdfs.h declares.
type header struct {
	Version   constant
	Enums     [][]constant
	Callbacks []function
	Functions []function
}

type constant struct{ Name, Value string }

type function struct {
	Name       string
	result     string
	parameters []parameter
}

type parameter struct {
	name, base string
	isConst    bool
	stars      int
	isArray    bool
	isTextList bool // the function's parameter count gives its length
}

const (
	commentPattern = `(?:/\*((?:[^*]|\*+[^*/])*)\*/\n)?`
	// Fortran ignores case, so FDFS_STOP would clash with fdfs_stop.
	clashSuffix = "_VALUE"
)

var (
	versionPattern   = regexp.MustCompile(`#define (FDFS_VERSION) (".*")`)
	enumPattern      = regexp.MustCompile(`(?s)enum \{(.*?)\n\};`)
	constantPattern  = regexp.MustCompile(`(?m)^\s*(FDFS_\w+) = (-?\d+)`)
	callbackPattern  = regexp.MustCompile(commentPattern + `typedef (\w+ )\(\*(\w+)\)\(([^)]*)\);`)
	functionPattern  = regexp.MustCompile(commentPattern + `FDFS_API ([\w ]+ \*?)(\w+)\(([^)]*)\);`)
	parameterPattern = regexp.MustCompile(`^(const )?(\w+) (\*const \*|\**)(\w+)$`)
)

// unmarkedArrays lists the outputs that are arrays although their function has no capacity,
// and its comment does not write name[k].
var unmarkedArrays = map[string][]string{
	"fdfs_callback":    {"values"},
	"fdfs_multipliers": {"active"},
}

func parse(source string) (h header, err error) {
	if h.Callbacks, err = parseFunctions(callbackPattern, source); err != nil {
		return h, err
	}
	if h.Functions, err = parseFunctions(functionPattern, source); err != nil {
		return h, err
	}
	if declared := strings.Count(source, "\nFDFS_API "); declared != len(h.Functions) {
		return h, fmt.Errorf("only %d of the %d functions were understood", len(h.Functions), declared)
	}
	version := versionPattern.FindStringSubmatch(source)
	if version == nil {
		return h, errors.New("FDFS_VERSION is missing")
	}
	h.Version = h.constant(version[1], version[2])
	for _, enum := range enumPattern.FindAllStringSubmatch(source, -1) {
		var constants []constant
		for _, match := range constantPattern.FindAllStringSubmatch(enum[1], -1) {
			constants = append(constants, h.constant(match[1], match[2]))
		}
		h.Enums = append(h.Enums, constants)
	}
	return h, nil
}

func (h header) constant(name, value string) constant {
	if slices.ContainsFunc(h.Functions, func(f function) bool { return strings.EqualFold(f.Name, name) }) {
		name += clashSuffix
	}
	return constant{name, value}
}

func parseFunctions(pattern *regexp.Regexp, source string) (functions []function, err error) {
	for _, match := range pattern.FindAllStringSubmatch(source, -1) {
		comment, f := match[1], function{Name: match[3], result: strings.TrimSpace(match[2])}
		for text := range strings.SplitSeq(match[4], ",") {
			if text == "void" {
				continue
			}
			parts := parameterPattern.FindStringSubmatch(strings.TrimSpace(text))
			if parts == nil {
				return nil, fmt.Errorf("%s: cannot read the parameter %q", f.Name, text)
			}
			p := parameter{name: parts[4], base: parts[2], isConst: parts[1] != "", stars: strings.Count(parts[3], "*")}
			p.isTextList = p.base == "char" && strings.Contains(parts[3], "const")
			marked := strings.Contains(match[4], " capacity,") || regexp.MustCompile(`\b`+p.name+`\[`).MatchString(comment)
			p.isArray = p.stars == 1 && (p.isConst || marked || slices.Contains(unmarkedArrays[f.Name], p.name))
			f.parameters = append(f.parameters, p)
		}
		functions = append(functions, f)
	}
	return functions, nil
}
