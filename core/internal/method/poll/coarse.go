package poll

// measureCoarseness sets each direction's rise against the most that a frame of the right size shows. One
// that leaves a constraint rises with the slope across that, which says nothing of a minimum within it, but may be noise.
func (b *bentFrame) measureCoarseness() {
	allowed := b.Fineness * b.report.Scale
	if b.report.Has(Blocked) {
		allowed /= edgeFineness
	}
	allowed += coarseSilences * b.Silence
	for j, d := range b.report.Directions {
		switch {
		case d.Outcome != Answered || d.Grown:
		case d.Free():
			b.report.Directions[j].Coarseness = (d.Point.F - b.Centre.F) / allowed
		case d.Point.F-b.Centre.F > allowed:
			b.report.Abrupt = true
		}
	}
}

// kinked reports whether the centre lies on a kink that is not along the frame's directions.
func (b *bentFrame) kinked() bool {
	steep := 0
	for _, d := range b.report.Directions {
		if d.Outcome == Answered && d.Free() && !d.Grown && d.Point.F-b.Centre.F > kinkShare*b.Size*b.report.Variation+coarseSilences*b.Silence {
			steep++
		}
	}
	return steep > 2 && b.Size < kinkShare*kinkShare
}
