package negindex

type Suit int16

type Column = int

type Board struct{ Cells []rune }

type Game struct{ Board }
