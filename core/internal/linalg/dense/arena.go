package dense

// Arena hands out vectors that live until its next Reset; a nil one allocates them.
// The engine makes thousands of short
// vectors for each evaluation, and collecting them one by one took a quarter of its time.
type Arena struct {
	slab []float64
	used int
}

// leastSlab spares an arena its first few doublings.
const leastSlab = 1024

// Vector returns n zeros, with room for one more.
func (a *Arena) Vector(n int) []float64 {
	if a == nil {
		return make([]float64, n, n+1)
	}
	if a.used+n+1 > len(a.slab) {
		a.slab, a.used = make([]float64, max(2*len(a.slab), 4*(n+1), leastSlab)), 0
	}
	v := a.slab[a.used : a.used+n : a.used+n+1]
	a.used += n + 1
	clear(v)
	return v
}

// Copy returns a copy of v.
func (a *Arena) Copy(v []float64) []float64 {
	c := a.Vector(len(v))
	copy(c, v)
	return c
}

// Reset takes back every vector.
func (a *Arena) Reset() { a.used = 0 }
