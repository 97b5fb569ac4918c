package secant

import "slices"

// Groups lists sets of variables of which no narrow output has two, so that one difference serves a whole set
// (Curtis, Powell and Reid). It must not be changed.
func (m *Model) Groups() [][]int { return m.groups }

// group gives each variable the first group that has room for it.
func (m *Model) group(n int) (groups [][]int) {
	users := make([][]*element, n)
	for _, k := range m.narrow.outputs {
		for _, i := range m.elements[k].variables {
			users[i] = append(users[i], m.elements[k])
		}
	}
	groupOf := make([]int, n)
	for i, elements := range users {
		if elements == nil {
			continue
		}
		taken := make([]bool, len(groups)+1)
		for _, e := range elements {
			for _, other := range e.variables {
				if other < i {
					taken[groupOf[other]] = true
				}
			}
		}
		groupOf[i] = slices.Index(taken, false)
		if groupOf[i] == len(groups) {
			groups = append(groups, nil)
		}
		groups[groupOf[i]] = append(groups[groupOf[i]], i)
	}
	return groups
}

// MeasureNarrow takes the narrow outputs' Hessians at their anchor. Singles[a] has moved variables of one group, and
// pairs[a][b], for b < a, has made the moves of both singles.
func (m *Model) MeasureNarrow(singles []Point, pairs [][]Point) {
	p := m.narrow.anchor
	for _, k := range m.narrow.outputs {
		e := m.elements[k]
		moves, single := make([]float64, len(e.variables)), make([]int, len(e.variables))
		for j, i := range e.variables {
			single[j] = slices.IndexFunc(singles, func(q Point) bool { return q.X[i] != p.X[i] })
			if single[j] >= 0 {
				moves[j] = singles[single[j]].X[i] - p.X[i]
			}
		}
		for j, row := range e.hessian {
			for l := range row {
				a, b := max(single[j], single[l]), min(single[j], single[l])
				switch {
				case b < 0:
				case j == l:
					row[l] = 2 * ((singles[a].Values[k]-p.Values[k])/moves[j] - e.gradient[j]) / moves[j]
				case a != b:
					row[l] = (pairs[a][b].Values[k] - singles[a].Values[k] - singles[b].Values[k] + p.Values[k]) / (moves[j] * moves[l])
				}
			}
		}
	}
}

// SampleNarrow takes new gradients of the narrow outputs at p, from points close by that each move variables of
// one group. It reports whether the outputs kept to their known variables.
func (m *Model) SampleNarrow(p Point, beside []Point) (asKnown bool) {
	move := m.narrow.moveTo(p.X)
	asKnown = true
	for _, k := range m.narrow.outputs {
		e := m.elements[k]
		gradient := e.gradientAt(move)
		for _, q := range beside {
			change := q.Values[k] - p.Values[k]
			if j := slices.IndexFunc(e.variables, func(i int) bool { return q.X[i] != p.X[i] }); j >= 0 {
				gradient[j] = change / (q.X[e.variables[j]] - p.X[e.variables[j]])
			} else if change != 0 {
				asKnown = false
			}
		}
		e.update(move, gradient)
	}
	m.narrow = layer{outputs: m.narrow.outputs, anchor: p}
	return asKnown
}
