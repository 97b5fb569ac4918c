package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/study"
	"fdfs/bindings/cli/internal/summary"
	"fdfs/bindings/cli/internal/text"
)

func checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check [problem.toml | param.txt]",
		Short: "Evaluate the start, and show what was sent and what was read",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			p, err := load(arguments, command.Flags())
			if err != nil {
				return err
			}
			return check(p)
		},
	}
}

func check(p *problem.Problem) error {
	ctx, release := interruptible()
	defer release()
	x, err := firstPoint(p)
	if err != nil {
		return err
	}
	folder, err := study.StoreOf(p).EmptyCheckFolder()
	if err != nil {
		return err
	}
	e := &simulator.Evaluation{Number: 1, X: x, Folder: folder}
	err = e.Run(ctx, p)
	switch {
	case errors.Is(err, simulator.ErrNoProgram):
		return err
	case err != nil:
		return unsuccessful{err}
	}
	fmt.Printf("Sent\n%s\nRead\n%s\n", sent(p, e), received(p, e))
	if e.Design.Failure != "" {
		return unsuccessful{fmt.Errorf("the evaluation failed: %s\n%s  Its folder is kept: %s", e.Design.Failure, e.Printed(), text.Near(folder))}
	}
	fmt.Printf("The evaluation took %.2g s. Its files are in %s\n", e.Duration.Seconds(), text.Near(folder))
	return nil
}

// firstPoint is the start as the engine moves it: onto the grid, and inside the bounds and the
// linear constraints.
func firstPoint(p *problem.Problem) ([]float64, error) {
	solver, err := p.NewSolver(problem.Start{})
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	requests, err := solver.Ask()
	if err != nil {
		return nil, err
	}
	if len(requests) == 0 {
		return nil, text.Place{File: p.Path}.Errorf("there is no point to evaluate. %s", solver.Result().Message)
	}
	return requests[0].X, nil
}

func sent(p *problem.Problem, e *simulator.Evaluation) string {
	const mostLines, widest = 20, 200
	var values [][]string
	for i, v := range p.Variables {
		note := ""
		if !p.IsActive(e.X, i) {
			note = "held at its start; it counts " + summary.Conditions(v)
		}
		values = append(values, []string{v.Name, v.Format(e.X[i]), v.Unit, note})
	}
	shown := summary.Columns("  ", values)
	for _, input := range p.Program.Inputs {
		filled, err := os.ReadFile(filepath.Join(e.Folder, input.Name))
		if input.Template == nil || err != nil {
			continue
		}
		lines := strings.Split(string(filled), "\n")
		for i, number := range input.Template.Lines() {
			if i == mostLines || number > len(lines) {
				shown += fmt.Sprintf("  %s: and more\n", input.Name)
				break
			}
			shown += fmt.Sprintf("  %s:%d: %s\n", input.Name, number, strings.TrimSpace(text.Printable(lines[number-1], widest)))
		}
	}
	for _, line := range e.CommandLines() {
		shown += "  command: " + line + "\n"
	}
	return shown
}

func received(p *problem.Problem, e *simulator.Evaluation) string {
	const mostValues = 4
	var rows [][]string
	for i, o := range p.Outputs {
		var values []string
		role := strings.TrimSpace(string(o.Goal) + " " + o.Limits.String())
		violated := false
		for j, value := range e.Design.Outputs[i] {
			violated = violated || o.Excess(value) > p.Tolerance()
			if j < mostValues {
				values = append(values, text.Exact(value))
			} else if j == mostValues {
				values = append(values, fmt.Sprintf("... (%d values)", o.Source.Count))
			}
		}
		source := "from " + o.Origin()
		switch {
		case violated:
			role += ", not met yet"
		case o.Ignored() && o.Needed():
			role = "used in an expression"
		case o.Ignored():
			role = "ignored"
		}
		if values == nil {
			values = []string{"not read"}
		}
		if e.Design.Unread[i] != "" {
			source += ": " + e.Design.Unread[i]
		}
		rows = append(rows, []string{o.Name, strings.Join(values, " "), o.Unit, role, source})
	}
	return summary.Columns("  ", rows)
}
