package main

import (
	"fmt"
	"slices"
	"strings"
)

const textResult = "const char *"

var numberTypes = map[string]string{
	"double":      "real(c_double)",
	"int32_t":     "integer(c_int32_t)",
	"int64_t":     "integer(c_int64_t)",
	"fdfs_solver": "integer(fdfs_solver)",
}

func (p parameter) isTextIn() bool  { return p.base == "char" && p.stars == 1 && p.isConst }
func (p parameter) isTextOut() bool { return p.base == "char" && p.stars == 2 && !p.isTextList }

// HasText says whether the function needs a wrapper, which converts between C's strings and Fortran's.
func (f function) HasText() bool {
	return f.result == textResult || slices.ContainsFunc(f.parameters, func(p parameter) bool { return p.base == "char" })
}

// declaration gives the dummy argument as C sees it. An absent optional argument reaches C as NULL.
func (p parameter) declaration(optional string) (string, error) {
	number, isNumber := numberTypes[p.base]
	intent, shape := "inout", ""
	if p.isConst {
		intent = "in"
	}
	if p.isArray {
		shape = "(*)"
	}
	switch {
	case isNumber && p.stars == 0:
		return number + ", value :: " + p.name, nil
	case isNumber && p.stars == 1:
		return fmt.Sprintf("%s, intent(%s)%s :: %s%s", number, intent, optional, p.name, shape), nil
	case p.isTextIn():
		return "character(kind=c_char), intent(in) :: " + p.name + shape, nil
	case p.isTextList:
		return "type(c_ptr), intent(in) :: " + p.name + "(*)", nil
	case p.isTextOut():
		return "type(c_ptr), intent(inout) :: " + p.name, nil
	case p.base == "void" && p.stars == 1:
		return "type(c_ptr), value :: " + p.name, nil
	case strings.HasPrefix(p.base, "fdfs_") && p.stars == 0:
		return fmt.Sprintf("procedure(%s)%s :: %s", p.base, optional, p.name), nil
	}
	return "", fmt.Errorf("the parameter %s has no Fortran type", p.name)
}

func (f function) names() string {
	var names []string
	for _, p := range f.parameters {
		names = append(names, p.name)
	}
	return strings.Join(names, ", ")
}

// Abstract gives the interface of a callback, whose arguments are never NULL.
func (f function) Abstract() ([]string, error) { return f.body(f.Name, "bind(c)", "") }

// Interface gives the interface of a C function that needs no wrapper.
func (f function) Interface() ([]string, error) { return f.body(f.Name, "bind(c)", ", optional") }

func (f function) body(name, binding, optional string) ([]string, error) {
	result, known := numberTypes[f.result]
	if f.result == textResult {
		result, known = "type(c_ptr)", true
	}
	if !known {
		return nil, fmt.Errorf("%s: the result %s has no Fortran type", f.Name, f.result)
	}
	lines := []string{"import"}
	for _, p := range f.parameters {
		line, err := p.declaration(optional)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		lines = append(lines, line)
	}
	return block(fmt.Sprintf("%s function %s(%s) %s", result, name, f.names(), binding), lines, "end function"), nil
}

// Wrapper gives the function that takes and gives Fortran's strings.
func (f function) Wrapper() ([]string, error) {
	raw, err := f.body("raw", fmt.Sprintf("bind(c, name=%q)", f.Name), ", optional")
	if err != nil {
		return nil, err
	}
	var dummies, locals, before, actuals, after []string
	for _, p := range f.parameters {
		dummy, err := p.declaration(", optional")
		if err != nil {
			return nil, err
		}
		actual := p.name
		switch {
		case p.isTextIn():
			dummy, actual = "character(*), intent(in) :: "+p.name, "trim("+p.name+") // c_null_char"
		case p.isTextList:
			dummy, actual = "character(*), intent(in) :: "+p.name+"(count)", p.name+"_addresses"
			letters := p.name + "_letters"
			locals = append(locals, "type(c_ptr), allocatable :: "+actual+"(:)", "character(kind=c_char), allocatable, target :: "+letters+"(:, :)")
			before = append(before, fmt.Sprintf("call point_to_texts(%s, %s, %s)", p.name, letters, actual))
		case p.isTextOut():
			dummy, actual = "character(:), allocatable, intent(out), optional :: "+p.name, p.name+"_address"
			locals = append(locals, "type(c_ptr) :: "+actual)
			before = append(before, actual+" = c_null_ptr")
			after = append(after, fmt.Sprintf("if (present(%s)) call copy_text(%s, %[1]s)", p.name, actual))
		}
		dummies, actuals = append(dummies, dummy), append(actuals, actual)
	}
	call := "raw(" + strings.Join(actuals, ", ") + ")"
	result, statement := numberTypes[f.result], "answer = "+call
	if f.result == textResult {
		result, statement = "character(:), allocatable", "call copy_text("+call+", answer)"
	}
	locals = append(locals, result+" :: answer")
	lines := slices.Concat(dummies, locals, block("interface", raw, "end interface"), before, []string{statement}, after)
	return block(fmt.Sprintf("function %s(%s) result(answer)", f.Name, f.names()), lines, "end function"), nil
}

func block(opening string, lines []string, closing string) []string {
	return slices.Concat([]string{opening}, strings.Split(indent(1, lines), "\n"), []string{closing})
}
