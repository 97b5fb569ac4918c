package simulator

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// The files that fdfs adds to an evaluation's folder, under names that no simulator uses.
const (
	stdoutFile  = "fdfs-stdout.txt"
	stderrFile  = "fdfs-stderr.txt"
	failureFile = "fdfs-failure.txt"
	probeFile   = "fdfs-probe"
)

const limitAdvice = "raise output_limit, or have the program write its results to a short file"

// logFile keeps the start of a stream. It takes all the rest too, so that the program never blocks.
type logFile struct {
	path       string
	room       int64
	onOverflow func()
	overflowed bool
	midLine    bool
	file       *os.File
	err        error
}

func (l *logFile) Write(data []byte) (int, error) {
	kept := data[:min(int64(len(data)), l.room)]
	l.room -= int64(len(kept))
	if len(kept) < len(data) && !l.overflowed {
		l.overflowed = true
		if l.onOverflow != nil {
			l.onOverflow()
		}
	}
	l.append(kept)
	return len(data), nil
}

func (l *logFile) append(data []byte) {
	if l.file == nil && l.err == nil {
		l.file, l.err = os.Create(l.path)
	}
	if l.err == nil && len(data) > 0 {
		_, l.err = l.file.Write(data)
		l.midLine = data[len(data)-1] != '\n' && data[len(data)-1] != 0 // a zero ends a line of UTF-16
	}
}

// endLine keeps the last number of one command apart from the first of the next.
func (l *logFile) endLine() {
	if l.midLine && l.room > 0 {
		_, _ = l.Write([]byte{'\n'})
	}
}

func (l *logFile) close() error {
	l.append(nil)
	if l.file == nil {
		return l.err
	}
	return cmp.Or(l.err, l.file.Close())
}

// account is the content of the failure file.
func (e *Evaluation) account(p *problem.Problem) string {
	var account strings.Builder
	fmt.Fprintf(&account, "%s\n\n", e.Design.Failure)
	for i, v := range p.Variables {
		fmt.Fprintf(&account, "%s = %s\n", v.Name, v.Format(e.X[i]))
	}
	for _, line := range e.CommandLines() {
		fmt.Fprintf(&account, "\n%s\n", line)
	}
	return account.String()
}

// CommandLines shows the commands, with quotes around any argument that needs them to be seen as one.
func (e *Evaluation) CommandLines() []string {
	var lines []string
	for _, arguments := range e.Commands {
		words := make([]string, len(arguments))
		for i, argument := range arguments {
			words[i] = argument
			if argument == "" || strings.ContainsAny(argument, " \t\n\"'") {
				words[i] = strconv.Quote(argument)
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

// Printed shows the end of what the commands printed, indented, or nothing if they were silent.
func (e *Evaluation) Printed() string {
	const mostLines, widest = 12, 200
	var shown strings.Builder
	for _, stream := range [][2]string{{"stdout", stdoutFile}, {"stderr", stderrFile}} {
		content := strings.TrimSpace(tail(filepath.Join(e.Folder, stream[1])))
		if content == "" {
			continue
		}
		lines := strings.Split(content, "\n")
		fmt.Fprintf(&shown, "  %s ends with:\n", stream[0])
		for _, line := range lines[max(len(lines)-mostLines, 0):] {
			fmt.Fprintf(&shown, "    | %s\n", text.Printable(line, widest))
		}
	}
	return shown.String()
}

func tail(path string) string {
	const size = 8192
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	_, _ = file.Seek(-size, io.SeekEnd) // which fails for a shorter file, and leaves it at its start
	content, _ := io.ReadAll(io.LimitReader(file, size))
	return text.WithLF(string(content))
}
