package journal

import (
	"fmt"
	"slices"
)

const (
	// notedFormat adds names, several objectives, known points, and comments among the records.
	notedFormat     = 3
	newestFormat    = notedFormat
	formatPrefix    = "# fdfs journal format "
	shapeLayout     = "# variables %d constraints %d"
	residualLayout  = " residuals %d"
	objectiveLayout = " objectives %d"
)

// Header is what a journal says of its problem.
type Header struct {
	Variables, Constraints, Residuals, Objectives int
	// Limits is nil unless the header notes both sides of every constraint.
	Limits []Limit
	Names  Names
	// Call is that of the first records; see [Entry].
	Call string
}

func (h Header) shape() shape { return shape{h.Variables, h.Constraints, h.Residuals, h.Objectives} }

// plainFormat is that of a journal without names or notes.
func (s shape) plainFormat() int {
	switch {
	case s.q > 0:
		return notedFormat
	case s.k > 0:
		return 2
	}
	return 1
}

func (s shape) counts() string {
	text := fmt.Sprintf(shapeLayout, s.n, s.m)
	if s.k > 0 {
		text += fmt.Sprintf(residualLayout, s.k)
	}
	if s.q > 0 {
		text += fmt.Sprintf(objectiveLayout, s.q)
	}
	return text
}

// text has the oldest format that can hold the header, so that earlier releases read what they can use.
func (h Header) text() []byte {
	s := h.shape()
	format := s.plainFormat()
	named := slices.DeleteFunc(s.columnsOf(h.Names), func(c column) bool { return c.name == "" })
	if len(named) > 0 {
		format = notedFormat
	}
	text := fmt.Appendf(nil, "%s%d\n%s\n", formatPrefix, format, s.counts())
	if len(h.Limits) > 0 {
		lower, upper := []byte("# lower"), []byte("# upper")
		for _, limit := range h.Limits {
			lower = appendNumber(append(lower, ' '), limit.Lower)
			upper = appendNumber(append(upper, ' '), limit.Upper)
		}
		text = fmt.Appendf(text, "%s\n%s\n", lower, upper)
	}
	for _, c := range named {
		text = appendName(text, c)
	}
	if h.Call != "" {
		text = appendCall(text, h.Call)
	}
	return fmt.Appendln(text, s.headings(h.Names))
}
