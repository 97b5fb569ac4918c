// Command fdfs optimises a program that reads numbers and prints numbers.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"fdfs/core"
)

const exitBadInput = 2

func main() {
	root := &cobra.Command{
		Use:     "fdfs",
		Short:   "Optimise a program without writing code",
		Version: core.Version,
		Args:    cobra.NoArgs,
		RunE:    func(command *cobra.Command, _ []string) error { return command.Help() },
	}
	root.SetVersionTemplate("fdfs {{.Version}}\n")
	if root.Execute() != nil {
		os.Exit(exitBadInput)
	}
}
