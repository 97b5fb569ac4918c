package store

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// format numbers the layout of a run's folder. Release 1.1.0 wrote format 1, and no number.
const format = 2

// Entry is a line of the record: what the program gave at one point. It stands on its own, and
// holds nothing that a goal or a limit has changed. docs/cli-studies.md describes each field.
type Entry struct {
	Format   int    `json:"format"`
	Number   int    `json:"evaluation"`
	Question string `json:"question,omitempty"`
	// Names is nil for an evaluation of format 1 that belongs to no journal any more.
	Names []string  `json:"names,omitempty"`
	X     []float64 `json:"x"`
	// Labels has that of each choice. Its number in X is the one of that time, and says nothing.
	Labels  map[string]string `json:"labels,omitempty"`
	Outputs []Output          `json:"outputs,omitempty"`
	Ended   time.Time         `json:"ended,omitzero"`
	Seconds float64           `json:"seconds,omitempty"`
	// Worker counts from 1 among the Workers of the run, which RunBegan tells from other runs.
	Worker   int       `json:"worker,omitempty"`
	Workers  int       `json:"workers,omitempty"`
	RunBegan time.Time `json:"run_began,omitzero"`
	// Failure holds for every question only if there are no outputs.
	Failure string `json:"failure,omitempty"`
	// Timeout is the limit in seconds at which the evaluation was ended, if it was.
	Timeout float64 `json:"timeout,omitempty"`
	// InCurrentFolder says that a black box of NOMAD ran there, and not beside its parameter file.
	InCurrentFolder bool `json:"in_current_folder,omitempty"`
	// Ignored repeats the finite outputs that had neither a goal nor a limit, for readers of format 1.
	Ignored map[string][]float64 `json:"ignored,omitempty"`
	// Kept says that the folder stays even if the point is not the best.
	Kept bool `json:"kept,omitempty"`
}

// Output has either values, or the reason why it could not be read.
type Output struct {
	Name   string `json:"name"`
	Source string `json:"source"`
	Values Values `json:"values,omitempty"`
	Unread string `json:"unread,omitempty"`
}

// Values are JSON numbers, or "nan", "+inf" and "-inf".
type Values []float64

// MarshalJSON loses no bit.
func (v Values) MarshalJSON() ([]byte, error) {
	entries := make([]any, len(v))
	for i, value := range v {
		entries[i] = value
		if !text.Finite(value) {
			entries[i] = strings.ToLower(fmt.Sprint(value))
		}
	}
	return json.Marshal(entries)
}

// UnmarshalJSON is the reverse.
func (v *Values) UnmarshalJSON(data []byte) error {
	var entries []json.RawMessage
	err := json.Unmarshal(data, &entries)
	*v = make(Values, len(entries))
	for i := 0; i < len(entries) && err == nil; i++ {
		(*v)[i], err = strconv.ParseFloat(strings.Trim(string(entries[i]), `"`), 64)
	}
	return err
}

// EntryOf puts names to a sample, and notes the question that it was made for.
func EntryOf(m problem.Model, question string, s problem.Sample) Entry {
	e := Entry{Format: format, Question: question, Names: m.Names(), X: s.X}
	for i, v := range m.Variables {
		e.noteLabel(v, s.X[i])
	}
	for i, reading := range s.Readings {
		e.add(m.Outputs[i], reading)
	}
	return e
}

func (e *Entry) add(o problem.Output, reading problem.Reading) {
	if reading.Absent() {
		return
	}
	e.Outputs = append(e.Outputs, Output{o.Name, o.ID(), reading.Values, reading.Unread})
	if o.Ignored() && reading.Values != nil && !slices.ContainsFunc(reading.Values, func(v float64) bool { return !text.Finite(v) }) {
		if e.Ignored == nil {
			e.Ignored = map[string][]float64{}
		}
		e.Ignored[o.Name] = reading.Values
	}
}

// Crashed reports whether the program failed before any output was read.
func (e Entry) Crashed() bool { return e.Failure != "" && len(e.Outputs) == 0 }

// Sample finds each of the model's variables by its name, and each output by its source. It fails
// if the variables are others, or the model lacks a label.
func (e Entry) Sample(m problem.Model) (s problem.Sample, ok bool) {
	if len(e.Names) != len(m.Variables) || len(e.X) != len(e.Names) {
		return s, false
	}
	for i, v := range m.Variables {
		if e.Names[i] != v.Name {
			i = slices.Index(e.Names, v.Name)
		}
		if i < 0 {
			return s, false
		}
		value, fits := e.valueOf(v, e.X[i])
		if !fits {
			return s, false
		}
		s.X = append(s.X, value)
	}
	bySource := make(map[string]Output, len(e.Outputs))
	for _, o := range e.Outputs {
		bySource[o.Source] = o
	}
	s.Readings = make([]problem.Reading, len(m.Outputs))
	for i, o := range m.Outputs {
		found := bySource[o.ID()]
		s.Readings[i].Unread = found.Unread
		if len(found.Values) == o.Source.Count {
			s.Readings[i] = problem.Reading{Values: found.Values}
		}
	}
	return s, true
}

// Sought reports whether a source was read, be it in vain.
func (e Entry) Sought(source string) bool {
	return slices.ContainsFunc(e.Outputs, func(o Output) bool { return o.Source == source })
}

// ValuesOf gives the values that were read from a source, or nil.
func (e Entry) ValuesOf(source string) []float64 {
	for _, o := range e.Outputs {
		if o.Source == source {
			return o.Values
		}
	}
	return nil
}
