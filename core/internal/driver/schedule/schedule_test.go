package schedule

import (
	"math"
	"testing"
)

// fixed always has the same cost and gain, and its share while the run's count lies in a range.
type fixed struct {
	share, gain float64
	cost        int
	from, until int
	total       *int
	last        *Result
	spent       int
}

func (f *fixed) Share() float64 {
	if *f.total < f.from || *f.total >= f.until {
		return 0
	}
	return f.share
}

func (f *fixed) Turn() {
	*f.total, f.spent, *f.last = *f.total+f.cost, f.spent+f.cost, Result{f.cost, f.gain, 1}
}

func run(portfolio ...*fixed) (total int) {
	var last Result
	var strategies []Strategy
	for _, f := range portfolio {
		f.total, f.last, strategies = &total, &last, append(strategies, f)
	}
	New(strategies...).Run(func(turn func()) Result {
		turn()
		return last
	})
	return total
}

func TestEvaluationsFollowSharesAndResults(t *testing.T) {
	for gain, want := range map[float64]float64{0: 0.25, 1e-7: 0.25, 1: (0.1 + earnedShare) / (0.4 + earnedShare)} {
		cheap := &fixed{share: 0.1, gain: gain, cost: 1, until: 10_000}
		total := run(cheap, &fixed{share: 0.3, cost: 40, until: 10_000})
		if got := float64(cheap.spent) / float64(total); math.Abs(got-want) > 0.02 {
			t.Errorf("with a gain of %g the strategy got %g of the evaluations; want %g", gain, got, want)
		}
	}
}

func TestAStrategyThatJoinsLateHasNothingToCatchUp(t *testing.T) {
	late := &fixed{share: 1, cost: 1, from: 900, until: 1000}
	run(&fixed{share: 1, cost: 1, until: 1000}, late)
	if late.spent < 49 || late.spent > 51 {
		t.Errorf("it got %d of the last 100 evaluations", late.spent)
	}
}

func TestAnUrgentStrategyGoesFirstAndIdleTurnsEndTheRun(t *testing.T) {
	urgent := &fixed{share: Urgent, cost: 1, from: 10, until: 60}
	if total := run(&fixed{share: 5, cost: 1, until: 100}, urgent, &fixed{share: 1, until: math.MaxInt}); urgent.spent != 50 || total != 100 {
		t.Errorf("it got %d of %d evaluations", urgent.spent, total)
	}
}
