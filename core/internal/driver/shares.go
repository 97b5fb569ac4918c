package driver

import (
	"cmp"
	"math"
	"slices"
)

// means is one way to look for a better point.
type means struct {
	turn func()
	// ready is optional, and says whether it has anything to do.
	ready func() bool
	// share is its part of the evaluations while nothing pays.
	share float64
	// debt is what it has spent, over its share at the time. The least indebted goes next.
	debt float64
	// gained and spent fade as the run goes on.
	gained, spent float64
}

// shares deals out the evaluations: to each means a fixed part, and more to those that have paid lately.
type shares struct {
	means []*means
	total int
}

func (s *shares) add(turn func(), share float64) *means {
	m := &means{turn: turn, share: share}
	s.means = append(s.means, m)
	return m
}

// next is the least indebted means that is ready. Some means must always be.
func (s *shares) next() *means {
	queue := slices.SortedStableFunc(slices.Values(s.means), func(a, b *means) int { return cmp.Compare(a.debt, b.debt) })
	first := slices.IndexFunc(queue, func(m *means) bool { return m.ready == nil || m.ready() })
	for _, idle := range queue[:first] { // they have nothing to catch up
		idle.debt = queue[first].debt
	}
	return queue[first]
}

// charge takes the cost of a turn, and the fall of f that it brought. A means earns little unless,
// at its pace, as many evaluations again would gain more than the given trifle.
func (s *shares) charge(m *means, cost int, gain, trifle float64) {
	// A turn with nothing to do must let the others go first.
	cost = max(cost, 1)
	s.total += cost
	fading, rates := math.Exp(-float64(cost)/(memoryShare*float64(s.total))), trifle/float64(s.total)
	for _, other := range s.means {
		other.gained, other.spent = fading*other.gained, fading*other.spent
	}
	m.gained, m.spent = m.gained+gain, m.spent+float64(cost)
	for _, other := range s.means {
		rates += other.rate()
	}
	share := m.share
	if rates > 0 {
		share += earnedShare * m.rate() / rates
	}
	m.debt += float64(cost) / share
}

func (m *means) rate() float64 { return m.gained / (m.spent + 1) }
