// Package progress owns stderr during a run: it keeps a line up to date, and prints notices above it.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

const (
	terminalInterval = 200 * time.Millisecond
	// logInterval serves the log of a cluster job, which gets a new line each time.
	logInterval  = time.Minute
	logWidth     = 240
	defaultWidth = 80
)

// Display is safe from any goroutine.
type Display struct {
	mu       sync.Mutex
	out      *os.File
	terminal bool
	drawn    int // characters on the terminal's last line
	state    state
	stop     chan struct{}
	stopped  sync.WaitGroup
}

// New starts a display, which shows no line of progress if it is quiet or the engine has its table.
func New(out *os.File, p *problem.Problem, quiet bool) *Display {
	d := &Display{out: out, terminal: term.IsTerminal(int(out.Fd())), state: state{problem: p, began: time.Now()}, stop: make(chan struct{})}
	if !quiet && !p.Options.Display {
		d.stopped.Go(d.keepDrawing)
	}
	return d
}

// Close takes the line away.
func (d *Display) Close() {
	close(d.stop)
	d.stopped.Wait()
	d.erase()
}

// Update takes the state of the run.
func (d *Display) Update(h *history.History, load Load) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.state.update(h, load, time.Now())
}

// Notice prints a message under the command's name.
func (d *Display) Notice(format string, args ...any) {
	d.Print(fmt.Sprintf("fdfs: "+format+"\n", args...))
}

// Print takes whole lines, or none.
func (d *Display) Print(lines string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if lines != "" {
		d.erase()
		_, _ = io.WriteString(d.out, lines)
	}
}

func (d *Display) keepDrawing() {
	interval := logInterval
	if d.terminal {
		interval = terminalInterval
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-d.stop:
			return
		case now := <-ticker.C:
			d.draw(now)
		}
	}
}

// draw uses no escape sequence, since not every console of Windows knows them.
func (d *Display) draw(now time.Time) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.terminal {
		fmt.Fprintln(d.out, text.Printable(d.state.line(now), logWidth))
		return
	}
	width, _, err := term.GetSize(int(d.out.Fd()))
	if err != nil || width <= 1 {
		width = defaultWidth
	}
	line := text.Printable(d.state.line(now), width-1)
	d.drawn = min(max(d.drawn, utf8.RuneCountInString(line)), width-1)
	fmt.Fprintf(d.out, "\r%-*s", d.drawn, line)
}

func (d *Display) erase() {
	if d.drawn > 0 {
		fmt.Fprintf(d.out, "\r%s\r", strings.Repeat(" ", d.drawn))
		d.drawn = 0
	}
}
