package dense

import "golang.org/x/sys/cpu"

// combine is combinePortably, for a sum of whole lanes. Both round alike, so a run does not depend
// on which the processor has.
func combine(sum, weights, rows []float64, stride int) {
	if !cpu.X86.HasAVX {
		combinePortably(sum, weights, rows, stride)
		return
	}
	_ = rows[(len(weights)-1)*stride+len(sum)-1] // the assembly checks no bounds
	combineAVX(sum, weights, rows, stride)
}

//go:noescape
func combineAVX(sum, weights, rows []float64, stride int)
