// Package language holds operations that a careless reading of the language would call safe, or certain to fail.
package language

import (
	"crypto/hmac"
	"crypto/subtle"
	"reflect"
)

func AfterIntrinsic(xs []int, bit, a, b int) int {
	return xs[subtle.ConstantTimeSelect(bit, a, b)] // not safe
}

func AfterEqualMAC(body, mac []byte) []byte {
	if !hmac.Equal(mac, mac) {
		return nil
	}
	return body[4:] // not safe
}

func AfterSetLen(xs []int) int {
	p := &xs
	value := reflect.ValueOf(p).Elem()
	if len(*p) == 0 {
		return 0
	}
	value.SetLen(0)
	return (*p)[0] // not safe
}
