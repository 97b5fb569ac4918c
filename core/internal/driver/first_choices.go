package driver

// choosingHeadStart is the number of simplices for which the first descent of a run with choices is not disturbed.
const choosingHeadStart = 60

// choosing reports whether that descent is still at work. It stands still while it gives the other values of the choices
// their turns, and a strategy that overtook it by a trifle would make all of that begin anew.
func (c *contest) choosing() bool {
	r := c.run
	return r.scope.Region.Choices() != nil && c.dearest == 0 && c.descents.leader.Paused() && r.scope.Spent() < r.simplices(choosingHeadStart)
}
