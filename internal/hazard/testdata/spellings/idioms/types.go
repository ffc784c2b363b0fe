package idioms

type Word uint32

type Serial = uint16

type State struct{ Sum, Seed uint64 }

type Stream struct{ State }
