// Package formula computes one number from named ones. It admits only the arithmetic of the
// language Expr, so a formula has no loop and reaches nothing but its inputs.
package formula

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/vm"

	"fdfs/bindings/cli/internal/text"
)

// Formula is safe from any goroutine.
type Formula struct {
	// Inputs lists the names that it uses.
	Inputs  []string
	program *vm.Program
}

// inputPrefix keeps the user's names apart from those of functions.
const inputPrefix = "input "

// Compile takes the number of values that each name stands for.
func Compile(source string, counts map[string]int) (*Formula, error) {
	sample := map[string]any{}
	for name, count := range counts {
		sample[inputPrefix+name] = operand(make([]float64, count))
	}
	rules := &arithmetic{counts: counts}
	options := []expr.Option{expr.Env(sample), expr.DisableAllBuiltins(), expr.Patch(rules), expr.AsFloat64()}
	for name, f := range functions {
		options = append(options, expr.Function(name, f.call, f.signature))
	}
	program, err := expr.Compile(source, options...)
	if located, ok := errors.AsType[*file.Error](err); ok {
		err = fmt.Errorf("%s, at character %d", strings.ReplaceAll(located.Message, inputPrefix, ""), located.Column+1)
	}
	inputs, errNames := rules.inputs()
	if err := cmp.Or(rules.err, errNames, err); err != nil {
		return nil, err
	}
	f := &Formula{inputs, program}
	// The library checks some types only as it runs.
	if _, err := f.run(sample); err != nil {
		return nil, errors.New("it does not give one number")
	}
	return f, nil
}

// Value takes the values of each of the Inputs. It gives NaN where the arithmetic has no answer.
func (f *Formula) Value(inputs [][]float64) float64 {
	named := make(map[string]any, len(inputs))
	for i, values := range inputs {
		named[inputPrefix+f.Inputs[i]] = operand(values)
	}
	value, _ := f.run(named)
	return value
}

func (f *Formula) run(named map[string]any) (float64, error) {
	result, err := expr.Run(f.program, named)
	if value, ok := result.(float64); ok && err == nil {
		return value, nil
	}
	return math.NaN(), cmp.Or(err, errors.ErrUnsupported)
}

func operand(values []float64) any {
	if len(values) == 1 {
		return values[0]
	}
	return values
}

var operators = strings.Fields("+ - * / ^ ** < <= > >= == != && || ! and or not")

// arithmetic rewrites a syntax tree from its leaves up, and notes the first thing that it refuses.
type arithmetic struct {
	counts map[string]int
	names  []*ast.IdentifierNode
	err    error
}

// Visit makes every number a float, so that none overflows, and takes quoted text for a name.
func (a *arithmetic) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.FloatNode, *ast.ConditionalNode:
	case *ast.IntegerNode:
		ast.Patch(node, &ast.FloatNode{Value: float64(n.Value)})
	case *ast.IdentifierNode:
		a.name(node, n.Value)
	case *ast.StringNode:
		a.name(node, n.Value)
	case *ast.UnaryNode:
		a.operator(n.Operator)
	case *ast.BinaryNode:
		a.operator(n.Operator)
	case *ast.CallNode:
		a.call(n)
	case *ast.MemberNode:
		a.index(n)
	default:
		a.refuse("%.40q is not arithmetic", strings.ReplaceAll(n.String(), inputPrefix, ""))
	}
}

func (a *arithmetic) refuse(format string, args ...any) {
	a.err = cmp.Or(a.err, fmt.Errorf(format, args...))
}

func (a *arithmetic) name(node *ast.Node, name string) {
	identifier := &ast.IdentifierNode{Value: inputPrefix + name}
	a.names = append(a.names, identifier)
	ast.Patch(node, identifier)
}

func (a *arithmetic) operator(written string) {
	if !slices.Contains(operators, written) {
		a.refuse("%s is not among the operators, %s", written, strings.Join(operators, " "))
	}
}

func (a *arithmetic) call(n *ast.CallNode) {
	callee, isName := n.Callee.(*ast.IdentifierNode)
	if !isName {
		a.refuse("only a function can be called")
		return
	}
	callee.Value = strings.TrimPrefix(callee.Value, inputPrefix)
	if _, known := functions[callee.Value]; !known {
		a.refuse("%s", text.Unknown("function", callee.Value, slices.Sorted(maps.Keys(functions))))
	}
}

// index counts from 1, as the table of results does.
func (a *arithmetic) index(n *ast.MemberNode) {
	identifier, isName := n.Node.(*ast.IdentifierNode)
	number, isNumber := n.Property.(*ast.FloatNode)
	if !isName || !isNumber {
		a.refuse("write one value of an output as in level[2], and a name with a dot or a space in quotes")
		return
	}
	name := strings.TrimPrefix(identifier.Value, inputPrefix)
	if count, known := a.counts[name]; known && (count == 1 || number.Value != math.Trunc(number.Value) || number.Value < 1 || number.Value > float64(count)) {
		a.refuse("there is no %s[%g]; %[1]s has %[3]s, and several count from 1", name, number.Value, text.Count(count, "value"))
	}
	n.Property = &ast.IntegerNode{Value: int(number.Value) - 1}
}

// inputs is complete once the calls have claimed their names.
func (a *arithmetic) inputs() ([]string, error) {
	var inputs []string
	for _, identifier := range a.names {
		name, isInput := strings.CutPrefix(identifier.Value, inputPrefix)
		if _, known := a.counts[name]; isInput && !known {
			return nil, errors.New(text.Unknown("name", name, slices.Sorted(maps.Keys(a.counts))))
		}
		if isInput && !slices.Contains(inputs, name) {
			inputs = append(inputs, name)
		}
	}
	return inputs, nil
}
