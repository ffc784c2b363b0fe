module github.com/intlint/intlint

go 1.26.0

require golang.org/x/tools v0.53.0

require (
	github.com/aymanbagabas/go-udiff v0.4.2
	github.com/natefinch/atomic v1.0.1
	github.com/rivo/uniseg v0.4.7
)
