// Package simulator makes one evaluation: it fills a folder, runs the commands, and reads the outputs.
package simulator

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/process"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
)

// Evaluation is a point with its folder and, once it has run, what came of it.
type Evaluation struct {
	Number int
	X      []float64
	// Folder is an absolute path.
	Folder string

	// Commands are as they were run.
	Commands [][]string
	// Outputs has the values of each output, or nil with the reason in Unread.
	Outputs [][]float64
	Unread  []error
	// Failure is the reason why the point failed, or empty.
	Failure  string
	Duration time.Duration
}

// signalDelay is how much later than its programs fdfs may get a signal that is sent to them all,
// as at the end of a cluster job.
const signalDelay = 250 * time.Millisecond

// failure is a fault of the point. Any other error says nothing of it, and must not be journalled.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// Run gives an error if it was interrupted, or if fdfs could not do its own part.
func (e *Evaluation) Run(ctx context.Context, p *problem.Problem) error {
	e.Outputs, e.Unread = make([][]float64, len(p.Outputs)), make([]error, len(p.Outputs))
	began, values := time.Now(), e.placeholders(p)
	err := e.prepare(p, values)
	if err == nil {
		err = e.execute(ctx, p, values)
	}
	e.Duration = time.Since(began)
	// The same signal may have reached the program, so whatever it left is in doubt.
	if process.WasInterrupted(err) {
		select {
		case <-ctx.Done():
		case <-time.After(signalDelay):
		}
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if err == nil {
		err = e.read(p)
	}
	if _, failed := errors.AsType[failure](err); !failed {
		return err
	}
	e.Failure = err.Error()
	return os.WriteFile(filepath.Join(e.Folder, failureFile), []byte(e.account(p)), 0o666)
}

func (e *Evaluation) placeholders(p *problem.Problem) map[string]template.Value {
	values := map[string]template.Value{
		template.Evaluation: {Text: strconv.Itoa(e.Number), Number: float64(e.Number)},
		template.ProblemDir: {Text: p.Folder},
	}
	for i, v := range p.Variables {
		values[v.Name] = template.Value{Text: v.Format(e.X[i]), Number: e.X[i]}
	}
	return values
}

func (e *Evaluation) read(p *problem.Problem) error {
	texts := map[string]*reading.Text{}
	var missing, unusable error
	for i, o := range p.Outputs {
		e.Outputs[i], e.Unread[i] = e.readOutput(o.Source, texts, p.Program.OutputLimit)
		if o.Ignored() {
			continue
		}
		if e.Unread[i] != nil && missing == nil {
			missing = failure{fmt.Errorf("cannot read %s from %v: %w", o.Name, o.Source, e.Unread[i])}
		}
		for j, value := range e.Outputs[i] {
			if !p.Program.Usable(value) && unusable == nil {
				unusable = failure{fmt.Errorf("%s is %g", o.Label(j), value)}
			}
		}
	}
	if missing != nil {
		return missing
	}
	return unusable
}

func (e *Evaluation) readOutput(source reading.Source, texts map[string]*reading.Text, limit int64) ([]float64, error) {
	name := source.File
	if name == "" {
		name = stdoutFile
	}
	if texts[name] == nil {
		content, err := text.ReadLines(filepath.Join(e.Folder, name), limit)
		if errors.Is(err, text.ErrTooLong) {
			return nil, fmt.Errorf("%w; %s", err, limitAdvice)
		} else if err != nil {
			return nil, err
		}
		texts[name] = reading.NewText(content)
	}
	return texts[name].Read(source)
}

// Trusted gives the outputs for the engine. A program that marks one value as failed has still
// done its work, but where an output is missing the others may be cut short or left from an
// early iteration.
func (e *Evaluation) Trusted(p *problem.Problem) [][]float64 {
	outputs := make([][]float64, len(p.Outputs))
	for i, o := range p.Outputs {
		if e.Outputs[i] == nil && !o.Ignored() {
			return make([][]float64, len(p.Outputs))
		}
		for _, value := range e.Outputs[i] {
			if !p.Program.Usable(value) {
				value = math.NaN()
			}
			outputs[i] = append(outputs[i], value)
		}
	}
	return outputs
}
