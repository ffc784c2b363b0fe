package underflow

type Grams uint32

type Seats = uint16

type Unsigned interface{ ~uint16 | ~uint32 | ~uint64 }

type Shelf struct {
	Stock  uint32
	Labels []string
}

type Aisle struct{ Top Shelf }

type Kiosk struct{ *Shelf }

type Route []string
