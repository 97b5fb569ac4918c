// Package schedule decides which strategy spends the next evaluations. It is weighted fair queueing:
// each strategy has a virtual time, which a turn advances by its cost over the strategy's share, and
// the earliest goes next. One that has lately lowered f earns a larger share.
package schedule

import "math"

// Urgent is the share of a strategy that goes before all others. Of two such, the first listed does.
var Urgent = math.Inf(1)

const (
	// The strategies that have lowered f divide this much share among them.
	earnedShare = 1.2
	// A gain is remembered for about this part of the run so far.
	memoryShare = 0.3
	// So many turns in a row without an evaluation mean that a grid has run out of points.
	mostIdleTurns = 200
)

// Strategy is one way to look for a better point.
type Strategy interface {
	// Share is its part of the evaluations while none pays: zero if it has nothing to do now. It evaluates nothing.
	Share() float64
	// Turn spends a few evaluations.
	Turn()
}

// Result is what a turn has brought.
type Result struct {
	Cost int
	// Gain is the fall of f. A strategy earns little unless, at its pace, as many evaluations again
	// as the run has had would gain more than Trifle.
	Gain, Trifle float64
}

type account struct {
	Strategy
	time float64
	// gained and spent fade as the run goes on.
	gained, spent float64
}

func (a *account) rate() float64 { return a.gained / (a.spent + 1) }

// Scheduler runs a portfolio of strategies.
type Scheduler struct {
	accounts []*account
	total    int
}

// New takes the portfolio, with the strategy that begins first.
func New(strategies ...Strategy) *Scheduler {
	s := &Scheduler{}
	for _, strategy := range strategies {
		s.accounts = append(s.accounts, &account{Strategy: strategy})
	}
	return s
}

// Run gives turns until no strategy has a share. Measure takes a turn, and says what it brought.
func (s *Scheduler) Run(measure func(turn func()) Result) {
	for idle := 0; idle < mostIdleTurns; idle++ {
		chosen, share := s.next()
		if chosen == nil {
			return
		}
		result := measure(chosen.Turn)
		s.charge(chosen, share, result)
		if result.Cost > 0 {
			idle = 0
		}
	}
}

func (s *Scheduler) next() (chosen *account, share float64) {
	var waiting []*account
	for _, a := range s.accounts {
		switch own := a.Share(); {
		case own == Urgent:
			return a, own
		case own == 0:
			waiting = append(waiting, a)
		case chosen == nil || a.time < chosen.time:
			chosen, share = a, own
		}
	}
	for _, a := range waiting {
		if chosen != nil {
			a.time = max(a.time, chosen.time) // it has nothing to catch up
		}
	}
	return chosen, share
}

func (s *Scheduler) charge(chosen *account, share float64, result Result) {
	cost := max(result.Cost, 1) // a turn that found nothing to do must let the others go first
	s.total += cost
	fading, rates := math.Exp(-float64(cost)/(memoryShare*float64(s.total))), result.Trifle/float64(s.total)
	for _, a := range s.accounts {
		a.gained, a.spent = fading*a.gained, fading*a.spent
	}
	chosen.gained, chosen.spent = chosen.gained+result.Gain, chosen.spent+float64(cost)
	for _, a := range s.accounts {
		rates += a.rate()
	}
	if rates > 0 {
		share += earnedShare * chosen.rate() / rates
	}
	chosen.time += float64(cost) / share
}
