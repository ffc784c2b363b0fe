package signedbyte

type Char int8

type CChar = int8

type Record struct{ Name [8]int8 }

type Entry struct{ Record }
