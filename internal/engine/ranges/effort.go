package ranges

// generosity is how many times larger every budget of a generous walk is.
const generosity = 32

// budget scales a limit to the effort of the walk.
func (s *State) budget(usual int) int {
	if s.generous {
		return usual * generosity
	}
	return usual
}

// consulted gives those of an atom's facts that a proof may use.
func (s *State) consulted(facts []*Fact) []*Fact {
	if excess := len(facts) - s.budget(recentFacts); excess > 0 {
		s.shortfalls++
		return facts[excess:]
	}
	return facts
}

// outOfSteps reports whether the question at hand has to be given up.
func (s *State) outOfSteps() bool {
	if s.stepsHere > 0 {
		return false
	}
	s.shortfalls++
	return true
}

// Shortfalls counts the times that a budget has cut a search short in this walk.
func (s *State) Shortfalls() int { return s.shortfalls }
