// Package joint searches the choices and the other variables together, on models that all choices share.
//
// A combination is a value for every choice. Each has a trust region of its own, and the one with the best point
// leads. The search tries each level once, follows the models wherever they promise the most, and then gives the
// leader's neighbours short descents: the extended poll of Audet and Dennis.
package joint

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// Setting is what the search takes from its local solve.
type Setting struct {
	Scope         *eval.Scope
	Units         *space.Units
	Random        *rand.Rand
	InitialRadius float64
}

// Search proposes and evaluates points. It proves nothing.
type Search struct {
	Setting
	// ordered and choices list the free variables of each sort.
	ordered, choices []int
	// pool holds the points that may enter a model, and seen is the length of the history that it reflects.
	pool []sample
	seen int
	// tried marks the levels at which the functions have been called.
	tried map[space.Level]bool
	// unmoved lists the variables that did not count at the start, and have yet to be moved.
	unmoved []int

	// visited lists the combinations in the order of their first points, and combinations finds them by key.
	visited      []*combination
	combinations map[string]*combination
	leader       *combination
	// place is where the leader was when the others were last given a fresh chance.
	place *eval.Point
	merit merit
	// stepped says that the models have had their first step, after which the new levels go first.
	stepped bool
	// restorations counts those in a row, and ventures those from the leader's place. Misprediction is the recent
	// error of a venture's merit.
	restorations, ventures int
	misprediction          float64
}

// sample is a point with the key of its combination.
type sample struct {
	*eval.Point
	key string
}

// New takes the points of the whole run as data. Only those of its own scope can lead.
func New(setting Setting) *Search {
	region := setting.Scope.Region
	s := &Search{
		Setting: setting, choices: region.Choices(), tried: map[space.Level]bool{}, combinations: map[string]*combination{},
		merit: merit{problem: setting.Scope.Problem, penalty: firstPenalty, strictness: 1},
	}
	for i := range region.Lower {
		if region.Width(i) > 0 && !region.IsChoice(i) {
			s.ordered = append(s.ordered, i)
		}
	}
	return s
}

func (s *Search) keyOf(x []float64) string { return space.Key(x, s.choices) }

// refused reports whether a yes/no constraint bars p. No model can describe that.
func (s *Search) refused(p *eval.Point) bool { return s.Scope.Classifier.Refusals(p) > 0 }

// cost is the merit of p, or +Inf if it cannot be a centre.
func (s *Search) cost(p *eval.Point) float64 {
	if p == nil || !s.Scope.Admits(p) || s.refused(p) || math.IsNaN(s.Scope.Classifier.Value(p, 0)) {
		return math.Inf(1)
	}
	return s.merit.of(p.Values())
}

// Start samples around p, unless the run has done so.
func (s *Search) Start(p *eval.Point) {
	own := map[*eval.Point]bool{}
	for _, q := range s.Scope.History() {
		own[q] = true
	}
	for _, q := range s.Scope.Whole().History() {
		if !own[q] {
			s.learn(q)
		}
	}
	s.update()
	s.unmoved = slices.DeleteFunc(slices.Clone(s.ordered), func(i int) bool {
		return s.Scope.Region.Counts(p.X, i) || slices.ContainsFunc(s.pool, func(q sample) bool { return q.X[i] != p.X[i] })
	})
	local := s.Scope.Region.At(p.X, s.Units.SizesAt(p.X))
	if len(s.unexplored(local, s.InitialRadius)) == 0 {
		return
	}
	var xs [][]float64
	for _, step := range local.Stencil(s.InitialRadius) {
		xs = append(xs, local.Point(step))
	}
	s.Scope.Evaluate(xs...)
}

func (s *Search) learn(p *eval.Point) {
	for _, i := range s.choices {
		if s.Scope.Region.Counts(p.X, i) {
			s.tried[space.Level{Variable: i, Value: p.X[i]}] = true
		}
	}
	if s.Scope.Admits(p) {
		s.pool = append(s.pool, sample{p, s.keyOf(p.X)})
	}
}

// update takes in the new points, and elects the centres and the leader by the latest merit.
func (s *Search) update() {
	for _, p := range s.Scope.History()[s.seen:] {
		s.learn(p)
		c := s.combinationOf(p.X)
		c.points = append(c.points, p)
		c.settled = c.settled && !s.Scope.Better(p, c.centre)
	}
	s.seen, s.leader = len(s.Scope.History()), nil
	least := math.Inf(1)
	for _, c := range s.visited {
		s.recentre(c)
		refuted := c.settled && s.Scope.Feasible(s.Scope.Best()) && !s.Scope.Feasible(c.centre)
		if cost := s.cost(c.centre); cost < least && !refuted {
			s.leader, least = c, cost
		}
	}
	if s.leader == nil {
		return
	}
	local := s.Scope.Region.At(s.leader.centre.X, s.Units.Typical(s.leader.centre.X))
	if s.place == nil || s.keyOf(s.place.X) != s.leader.key || local.Distance(s.place.X) > elsewhere*s.InitialRadius {
		s.place, s.ventures = s.leader.centre, 0
		for _, c := range s.visited {
			c.jumps, c.dismissed = 0, 0
		}
	}
	s.trim(local)
}

// trim keeps the work from growing with the history.
func (s *Search) trim(local *space.Local) {
	if len(s.pool) <= 2*poolSize {
		return
	}
	m := &models{centre: s.leader.centre, unit: local.Unit, ordered: s.ordered, choices: s.choices}
	distances := make(map[*eval.Point]float64, len(s.pool))
	for _, p := range s.pool {
		distance := m.apart(p.X, m.centre.X) + nearness*float64(len(m.changed(p.X)))
		if distance > 0 && distance < crowdedShare*finestRadius*s.InitialRadius {
			distance = math.Inf(1)
		}
		distances[p.Point] = distance
	}
	slices.SortStableFunc(s.pool, func(a, b sample) int { return cmp.Compare(distances[a.Point], distances[b.Point]) })
	s.pool = slices.Clone(s.pool[:poolSize])
}

// Leader is the best point by the merit, which may be slightly infeasible, or nil.
func (s *Search) Leader() *eval.Point {
	s.update()
	if s.leader == nil {
		return nil
	}
	return s.leader.centre
}

// Radius is that of the leader's trust region.
func (s *Search) Radius() float64 {
	if s.leader == nil {
		return s.InitialRadius
	}
	return s.leader.radius
}

// Undecided reports whether the search has failed to find out what the choices of x are worth.
func (s *Search) Undecided(x []float64) bool {
	s.update()
	c := s.combinations[s.keyOf(x)]
	switch {
	case s.leader == nil || c == nil:
		return true
	case c.settled:
		return false
	}
	if c.centre == nil || c.misses >= mostMisses {
		return true
	}
	// The models say too little about a variable that the leader lacks, and on a grid the points lie too far apart for them.
	region, part := s.Scope.Region, s.Scope.Region.Choosing(x)
	own := slices.DeleteFunc(slices.Clone(s.ordered), func(i int) bool { return part.Width(i) == 0 || region.Counts(s.leader.centre.X, i) })
	gaining := s.cost(c.centre)-s.cost(s.leader.centre) < gainsToClose*c.lastGain
	return slices.ContainsFunc(own, region.OnGrid) || gaining && (part.Grid != nil || len(own) > 0)
}

// Settle says that a full solve under the choices of p has ended there.
func (s *Search) Settle(p *eval.Point) {
	s.update()
	c := s.combinationOf(p.X)
	c.centre, c.points, c.settled = p, []*eval.Point{p}, true
	if !s.Scope.Feasible(p) {
		s.merit.tighten()
	}
}
