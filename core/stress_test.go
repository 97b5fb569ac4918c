package core_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"fdfs/core"
)

var (
	stressCases = flag.Int("stress.cases", 300, "the number of cases in TestStress")
	stressCase  = flag.Int("stress.case", -1, "run this one case of TestStress, and describe it")
)

// One case in this many has variables on a grid.
const gridEvery = 4

// In these cases the feasible region is thinner than the final frame, which is rare.
var thinCases = []int{2435, 3329, 4925}

// TestStress runs hostile random problems through the audit: each run ends, stays within its bounds
// and budget, repeats no point, returns the best that it saw, and claims success only where that is
// feasible and its last frame is evidence. A second run, with the answers to each batch shuffled, must match it bit for bit.
//
//	go test ./core -run TestStress -timeout 0 -stress.cases 20000
//	go test ./core -run TestStress -v -stress.case 123
func TestStress(t *testing.T) {
	first, count := 0, *stressCases
	if *stressCase >= 0 {
		first, count = *stressCase, 1
	}
	var seeds []int
	for seed := first; seed < first+count; seed++ {
		seeds = append(seeds, seed)
	}
	if *stressCase < 0 {
		seeds = append(seeds, thinCases...)
	}
	endings := map[core.Status]int{}
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			box, options := hostile{rand.New(rand.NewPCG(uint64(seed), 0))}.draw()
			if seed%gridEvery == 0 {
				options.Granularity = hostile{rand.New(rand.NewPCG(uint64(seed), 1))}.grid(box)
			}
			if *stressCase >= 0 {
				t.Logf("problem %+v\noptions %+v", box.problem(), options)
			}
			r := box.minimize(t, options)
			if again, _, _ := box.inBatches(t, options, uint64(seed)); again.transcript() != r.transcript() {
				t.Errorf("the run did not repeat:\n%+v\n%+v", r.Result, again.Result)
			}
			endings[r.Status]++
		})
	}
	t.Log(endings)
}
