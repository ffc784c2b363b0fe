package lossycast

type Channel uint8

type Offset int64

type Short = int16

type Wide interface{ ~int | ~int64 }

type Note struct{ Text string }

type Letter struct{ Note }
