package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/progress"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/study"
	"fdfs/bindings/cli/internal/summary"
	"fdfs/core"
)

type runFlags struct {
	json, quiet, fresh, trust bool
	workers                   int
}

func runCommand() *cobra.Command {
	var given runFlags
	command := &cobra.Command{
		Use:   "run [problem.toml | param.txt]",
		Short: "Solve a problem, or resume its run",
		Long: "Solve the problem of a TOML file or of a NOMAD parameter file. The same command resumes a run that was\n" +
			"interrupted. The exit code is 0 for success, 1 for another ending, and 2 for bad input.",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			p, err := load(arguments, command.Flags())
			if err != nil {
				return err
			}
			if command.Flags().Changed("workers") {
				p.Workers = given.workers
			}
			if p.Workers < 1 || p.Workers > problem.MostWorkers {
				return fmt.Errorf("--workers is %d; it must be from 1 to %d", p.Workers, problem.MostWorkers)
			}
			return run(p, given)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&given.json, "json", false, "Print the result as one JSON object, alone on stdout")
	flags.BoolVarP(&given.quiet, "quiet", "q", false, "Show no progress")
	flags.IntVarP(&given.workers, "workers", "j", 0, "The most evaluations at a time")
	flags.BoolVar(&given.fresh, "fresh", false, "Set the evaluations aside and start again")
	flags.BoolVar(&given.trust, "trust-journal", false, "Resume although the simulator has changed")
	addOptionFlags(flags)
	command.MarkFlagsMutuallyExclusive("fresh", "trust-journal")
	return command
}

func (f runFlags) policy() study.Policy {
	switch {
	case f.fresh:
		return study.StartAfresh
	case f.trust:
		return study.ResumeAnyway
	}
	return study.ResumeUnlessChanged
}

func run(p *problem.Problem, flags runFlags) error {
	ctx, release := interruptible()
	defer release()
	display := progress.New(os.Stderr, p, flags.quiet)
	s, err := study.Open(p, flags.policy(), display)
	if err != nil {
		display.Close()
		return err
	}
	result, err := s.Run(ctx)
	display.Close()
	if result == nil || errors.Is(err, simulator.ErrNoProgram) && s.History.Counts.Total == 0 {
		return err
	}
	if result.Status == core.Stopped && err == nil {
		result.Message += " The same command resumes the run."
	}
	ending := summary.New(s.History, *result)
	ending.Workers, ending.Busy = p.Workers, s.Busy
	var errPrint error
	if flags.json {
		errPrint = ending.WriteJSON(os.Stdout)
	} else {
		_, errPrint = fmt.Print(ending)
	}
	if err := errors.Join(err, errPrint); err != nil {
		return unsuccessful{err}
	}
	if !result.Status.Success() {
		return errUnsuccessful
	}
	return nil
}
