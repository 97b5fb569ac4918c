package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"
)

//go:embed starter.toml
var starter []byte

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [problem.toml | folder]",
		Short: "Write a commented problem that runs as it is",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, arguments []string) error {
			path := problemPath(arguments)
			if filepath.Ext(path) == "" {
				path = filepath.Join(path, defaultFile)
			}
			if err := writeStarter(path); err != nil {
				return err
			}
			fmt.Printf("Wrote %s. Try\n  fdfs check %[1]q\n  fdfs run %[1]q\n  fdfs report %[1]q\n", filepath.ToSlash(path))
			return nil
		},
	}
}

func writeStarter(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; give another name", path)
	} else if err != nil {
		return err
	}
	_, err = file.Write(starter)
	return errors.Join(err, file.Close())
}

// demoCommand is the simulator of the starter, which thus needs no interpreter on any system.
func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use: "demo radius height", Short: "Print the area and the volume of a can",
		Args: cobra.ExactArgs(2), Hidden: true, DisableFlagParsing: true,
		RunE: func(_ *cobra.Command, arguments []string) error {
			radius, errRadius := strconv.ParseFloat(arguments[0], 64)
			height, errHeight := strconv.ParseFloat(arguments[1], 64)
			if err := errors.Join(errRadius, errHeight); err != nil {
				return err
			}
			fmt.Printf("area = %v\nvolume = %v\n", 2*math.Pi*radius*(radius+height), math.Pi*radius*radius*height)
			return nil
		},
	}
}
