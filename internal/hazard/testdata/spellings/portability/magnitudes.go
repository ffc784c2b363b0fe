package portability

import "time"

func Pick(peers []string, draw func() uint32) string {
	if len(peers) == 0 {
		return ""
	}
	return peers[int(draw())%len(peers)] // finds portability
}

func PickOK(peers []string, draw func() uint32) string {
	if len(peers) == 0 {
		return ""
	}
	return peers[draw()%uint32(len(peers))]
}

func Patience(tries int, interval func() time.Duration) time.Duration {
	return time.Duration(tries * int(interval())) // finds portability
}

func PatienceOK(tries int, interval func() time.Duration) time.Duration {
	return time.Duration(tries) * interval()
}
