package nomad

import (
	"math"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// heeded lists the keywords that release 1.1.0 passed over. A value of theirs that fdfs cannot
// follow gets a notice and no error, so that every file which ran then still runs.
var heeded = []string{
	"MAX_EVAL", "MAX_BLOCK_EVAL", "BB_MAX_BLOCK_SIZE", "F_TARGET", "STOP_IF_FEASIBLE", "SEED", "NB_THREADS_PARALLEL_EVAL", "CACHE_FILE",
}

func (r *reader) readBudget() error {
	for _, pair := range [][2]string{{"MAX_BB_EVAL", "maxfev"}, {"MAX_TIME", "maxtime"}} {
		const none = -1
		given, err := r.scalar(pair[0])
		if err != nil {
			return err
		}
		limit, err := given.number(none)
		if err != nil {
			return err
		}
		if limit != none {
			if err := r.Options.Set(pair[1], limit); err != nil {
				return given.at.Errorf("%s: %w", pair[0], err)
			}
		}
	}
	return nil
}

func (r *reader) readOptions() error {
	blockSize := 1
	r.heedCount("BB_MAX_BLOCK_SIZE", math.MaxInt32, func(size int) { blockSize = size })
	r.heedCount("MAX_BLOCK_EVAL", math.MaxInt32/blockSize, func(blocks int) { r.limitEvaluations(blocks * blockSize) })
	// NOMAD counts here the points that it asks for again, too. fdfs asks for none twice.
	r.heedCount("MAX_EVAL", math.MaxInt32, r.limitEvaluations)
	r.heedCount("NB_THREADS_PARALLEL_EVAL", problem.MostWorkers, func(threads int) { r.Workers = threads })
	r.heed("SEED", func(word string) bool { return r.setOption("seed", word) })
	mayTarget := r.TradeOff() == nil
	r.heed("F_TARGET", func(word string) bool { return mayTarget && r.setOption("f_target", word) })
	r.heed("STOP_IF_FEASIBLE", func(word string) bool {
		stops := mayTarget && slices.Contains(yes, word)
		if stops {
			r.Options.Target = new(failed) // which every f is below
		}
		return stops || slices.Contains(no, word)
	})
	return nil
}

// heed offers the value of the keyword's last line to follow, which reports whether it could.
func (r *reader) heed(keyword string, follow func(word string) bool) {
	lines := r.lines[keyword]
	if lines == nil {
		return
	}
	l := lines[len(lines)-1]
	words := slices.DeleteFunc(l.words(), isBracket)
	followed := len(words) == 1 && follow(words[0])
	if !followed {
		r.Notify(l.at, "fdfs cannot follow this value of %s, and does not use it", keyword)
	}
}

// heedCount takes an infinity for no limit.
func (r *reader) heedCount(keyword string, most int, follow func(int)) {
	r.heed(keyword, func(word string) bool {
		value, isNumber := text.ParseNumber(word)
		isCount := isNumber && value == math.Trunc(value) && value >= 1 && value <= float64(most)
		if isCount {
			follow(int(value))
		}
		return isCount || math.IsInf(value, 1)
	})
}

func (r *reader) setOption(name, word string) bool {
	value, isNumber := text.ParseNumber(word)
	options := r.Options
	if !isNumber || options.Set(name, value) != nil {
		return false
	}
	r.Options = options
	return true
}

func (r *reader) limitEvaluations(most int) {
	if r.Options.MaxEvaluations == 0 || most < r.Options.MaxEvaluations {
		r.Options.MaxEvaluations = most
	}
}
