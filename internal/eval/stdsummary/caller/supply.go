package caller

import "reflect"

// A supply finds the library's own ways to make a value of a type.
type supply struct {
	library []reflect.Value
	sources map[reflect.Type][]reflect.Value
}

func newSupply(library []reflect.Value, chosen []int) *supply {
	s := &supply{sources: map[reflect.Type][]reflect.Value{}}
	for _, i := range chosen {
		if library[i].IsValid() { // a nil interface is not
			s.library = append(s.library, library[i])
		}
	}
	return s
}

// sourcesOf lists the objects that have a type, and the functions whose first result has it.
func (s *supply) sourcesOf(t reflect.Type) []reflect.Value {
	sources, known := s.sources[t]
	if known {
		return sources
	}
	for _, source := range s.library {
		made := source.Type()
		if made.Kind() == reflect.Func && made.NumOut() > 0 {
			made = made.Out(0)
		}
		if made.AssignableTo(t) && !mayNeverEnd(made, t) {
			sources = append(sources, source)
		}
	}
	s.sources[t] = sources
	return sources
}

// mayNeverEnd recognises a stream of no known length, such as a random generator, in the place of a reader.
func mayNeverEnd(made, wanted reflect.Type) bool {
	_, reads := wanted.MethodByName("Read")
	_, hasLength := made.MethodByName("Len")
	return wanted.Kind() == reflect.Interface && reads && !hasLength
}
