// Package fixes checks that real code still compiles once every suggested fix is made.
package fixes
