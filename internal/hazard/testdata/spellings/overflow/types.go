package overflow

type Sectors uint32

type Pixels = int32

type Extent struct{ Width, Height uint16 }

type Picture struct{ Extent }
