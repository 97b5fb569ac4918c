package core

import "fdfs/core/internal/eval/journal"

// JournalHeader is what a journal says of the problem that it was created for.
type JournalHeader struct {
	// Constraints counts the nonlinear ones.
	Variables, Constraints int
	// Lower and Upper are their limits, or both nil if the header does not note them.
	Lower, Upper []float64
	// Residuals is 0 if f is a single number.
	Residuals int
	// Names holds those that the journal was created with, in the order of its columns.
	Names Names
	// Objectives is 0 unless there are several.
	Objectives int
}

// ReadJournalHeader serves a caller that needs a journal's shape to set up its problem. It takes no
// lock and changes nothing. If the file is missing, empty, or ends within its header, Variables is 0.
func ReadJournalHeader(path string) (JournalHeader, error) {
	found, err := journal.ReadHeader(path)
	header := JournalHeader{
		Variables: found.Variables, Constraints: found.Constraints, Residuals: found.Residuals, Objectives: found.Objectives,
		Names: Names(found.Names),
	}
	for _, limit := range found.Limits {
		header.Lower, header.Upper = append(header.Lower, limit.Lower), append(header.Upper, limit.Upper)
	}
	return header, journalError(err)
}
