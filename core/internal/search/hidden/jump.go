package hidden

import (
	"cmp"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
)

// Rise is the change of f at a point, with its distance from the centre.
type Rise struct {
	Point            *eval.Point
	Change, Distance float64
}

// SetJump takes the height of a jump of f. The points beyond it count as failed.
func (c *Constraints) SetJump(height float64) {
	if device.Jumps.On() {
		c.jump = height
	}
}

// ReviewJump takes the rises of the points nearest to the centre. A known jump stands until one lies in
// its middle. If there is none, it looks for a gap above which f is much the same at any distance, and
// returns the nearest point above it, for a probe to decide on. Otherwise it returns nil.
func (c *Constraints) ReviewJump(rises []Rise) *eval.Point {
	inMiddle := func(r Rise) bool { return r.Change > jumpMargin*c.jump && r.Change < (1-jumpMargin)*c.jump }
	if c.jump > 0 && !slices.ContainsFunc(rises, inMiddle) {
		return nil
	}
	c.jump = 0
	rises = append(slices.Clone(rises), Rise{})
	slices.SortFunc(rises, func(a, b Rise) int {
		return cmp.Or(cmp.Compare(a.Change, b.Change), cmp.Compare(a.Distance, b.Distance))
	})
	byDistance := func(a, b Rise) int { return cmp.Compare(a.Distance, b.Distance) }
	for split := fewestBelowJump; split <= len(rises)-2; split++ {
		below, above := rises[:split], rises[split:]
		gap := above[0].Change - below[split-1].Change
		if gap <= jumpGap*(below[split-1].Change-below[0].Change) || above[len(above)-1].Change-above[0].Change > gap/2 || below[split-1].Change > gap {
			continue
		}
		nearest := slices.MinFunc(above, byDistance)
		if slices.MaxFunc(above, byDistance).Distance > 2*nearest.Distance && slices.MaxFunc(below, byDistance).Distance > nearest.Distance {
			return nearest.Point
		}
	}
	return nil
}
