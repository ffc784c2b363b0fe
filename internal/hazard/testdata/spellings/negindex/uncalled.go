package negindex

type Route struct{}

func (Route) lastStopOK(stops []string) string { return stops[len(stops)-1] }

func lastStop(stops []string) string { return stops[len(stops)-1] } // finds underflow
