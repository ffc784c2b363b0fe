package flow

import (
	"reflect"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
)

// formats are the keys of the struct tags by which common decoders fill a field.
var formats = []string{"json", "xml", "yaml", "toml", "protobuf", "mapstructure", "form", "query", "env"}

// isSerialized reports whether a value is read from a field that a decoder may fill with any value of its type.
func isSerialized(read *graph.Node) bool {
	selector := read
	if read.Op != graph.Field {
		selector = read.Args[0]
	}
	fields := graph.StructOf(selector.Args[0].Class.Type)
	if fields == nil || !read.IsInt() || !selector.Var.Exported() {
		return false
	}
	tag := reflect.StructTag(fields.Tag(selector.Index))
	return slices.ContainsFunc(formats, func(format string) bool {
		name, ok := tag.Lookup(format)
		return ok && name != "-"
	})
}
