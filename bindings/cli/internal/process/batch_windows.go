package process

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sys/windows"
)

func isBatchFile(path string) bool {
	return slices.Contains([]string{".bat", ".cmd"}, strings.ToLower(filepath.Ext(path)))
}

// interpreted matches what cmd.exe acts on even within quotes.
var interpreted = regexp.MustCompile("[\"\r\n]|%.+%")

// runByInterpreter writes the line of the cmd.exe that runs a batch file. Left to itself, Windows
// makes one of which cmd.exe drops the first and the last quote, and obeys any & or >.
func runByInterpreter(command *exec.Cmd) error {
	words := make([]string, len(command.Args))
	for i, argument := range command.Args {
		if found := interpreted.FindString(argument); found != "" {
			return fmt.Errorf("cmd.exe runs a batch file, and would act on the %q in %q", found, argument)
		}
		words[i] = argument
		if i == 0 || argument == "" || strings.ContainsAny(argument, " \t&|<>^()") {
			words[i] = `"` + argument + `"`
		}
	}
	system, err := windows.GetSystemDirectory()
	command.Path = filepath.Join(system, "cmd.exe")
	command.SysProcAttr.CmdLine = `cmd.exe /d /v:off /s /c "` + strings.Join(words, " ") + `"`
	return err
}
