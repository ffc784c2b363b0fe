package expected

import (
	"reflect"
	"strings"
)

type Tester interface{ Abort(why string) }

func fail(t Tester) { t.Abort("failed") }

func requireSize(t Tester, list any, size int) {
	if reflect.ValueOf(list).Len() != size {
		fail(t)
	}
}

func requirePair(t Tester, list []string) { requireSize(t, list, 2) }

func announce(t Tester, list []string) { t.Abort(strings.Join(list, " ")) }

func PortOK(t Tester, address string) string {
	parts := strings.Split(address, ":")
	requirePair(t, parts)
	return parts[1]
}

func Port(t Tester, address string) string {
	parts := strings.Split(address, ":")
	announce(t, parts)
	return parts[1] // finds bounds
}
