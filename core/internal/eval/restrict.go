package eval

import "fdfs/core/internal/space"

// Restricted returns a scope over a part of the region, with this scope's budget and those of its
// points that lie within the part's bounds. Its new points join this scope too.
func (s *Scope) Restricted(part *space.Region) *Scope {
	problem, inner := *s.Problem, *s
	problem.Region = part
	inner.Problem, inner.parent, inner.history, inner.best, inner.members = &problem, s, nil, nil, map[*Point]bool{}
	for _, p := range s.history {
		if part.Bounds(p.X) {
			inner.Adopt(p)
		}
	}
	return &inner
}
