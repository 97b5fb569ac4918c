// Command fdfs optimises a program that reads numbers and prints numbers. docs/cli.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

const (
	exitUnsuccessful = 1
	exitBadInput     = 2
)

// errUnsuccessful marks work that began and did not succeed. Alone, it says that the reason has
// been shown. Every other error is bad input.
var errUnsuccessful = errors.New("unsuccessful")

type unsuccessful struct{ error }

func (unsuccessful) Is(target error) bool { return target == errUnsuccessful }

func main() {
	err := rootCommand().Execute()
	if err != nil && err != errUnsuccessful {
		fmt.Fprintf(os.Stderr, "fdfs: %v\n", err)
	}
	switch {
	case errors.Is(err, errUnsuccessful):
		os.Exit(exitUnsuccessful)
	case err != nil:
		os.Exit(exitBadInput)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "fdfs",
		Short: "Optimise a program without writing code",
		Long: "fdfs varies the inputs of a program, such as a simulator, to find the best outputs within limits.\n" +
			"Begin with \"fdfs init\", which writes a problem file that explains itself.",
		Version: core.Version, SilenceErrors: true, SilenceUsage: true,
	}
	cobra.EnableCommandSorting = false
	root.AddCommand(initCommand(), checkCommand(), runCommand(), reportCommand(), exportCommand(), demoCommand())
	root.SetVersionTemplate("fdfs {{.Version}}\n")
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	root.SetFlagErrorFunc(explainFlag)
	return root
}

func explainFlag(command *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
		return errors.New(text.Unknown("flag", "--"+unknown.GetSpecifiedName(), names))
	}
	return fmt.Errorf("%w; see %s --help", err, command.CommandPath())
}

// interruptible is done at any signal that would end fdfs. The programs are in process groups of
// their own, which no such signal reaches, so fdfs has to outlive it and end them.
func interruptible() (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGPIPE}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(context.Background(), signals...)
}
