package config

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/intlint/intlint/internal/rule/textfile"
)

// The limits of a configuration file.
const (
	maxSize   = 1 << 20
	maxDepth  = 16
	maxValues = 20_000 // counted with aliases expanded
)

// A File is one configuration file.
type File struct {
	name      string
	dir       string // what its patterns are relative to
	run       runLayer
	layer     Layer
	exclude   patterns
	overrides []pathOverride
}

type pathOverride struct {
	paths patterns
	layer Layer
}

var (
	layerKeys    = []string{"enable", "disable", "strict", "confidence", "tests", "generated", "forbid-suppressions"}
	fileKeys     = slices.Concat([]string{"version"}, layerKeys, []string{"exclude", "overrides"}, runKeys)
	overrideKeys = slices.Concat([]string{"paths"}, layerKeys)
)

// Load reads a configuration file. Its errors give the line at fault.
func Load(name string) (*File, error) { return loadThrough(name, nil) }

func loadThrough(name string, overlay textfile.Overlay) (*File, error) {
	name, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	text, err := overlay.Read(name, maxSize)
	if err != nil {
		return nil, err
	}
	file := &File{name: name, dir: filepath.Dir(name)}
	if err := file.parse(text); err != nil {
		if located, ok := errors.AsType[*lineError](err); ok {
			return nil, fmt.Errorf("%s:%d: %w", name, located.line, located.error)
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return file, nil
}

type lineError struct {
	line int
	error
}

// at gives err the line of node, unless it has one from deeper down.
func at(node *yaml.Node, err error) error {
	if _, located := errors.AsType[*lineError](err); located || err == nil {
		return err
	}
	return &lineError{node.Line, err}
}

func (f *File) parse(text string) error {
	// Text copied from a web page has no-break spaces, which YAML takes for letters.
	decoder := yaml.NewDecoder(strings.NewReader(strings.ReplaceAll(text, "\u00a0", " ")))
	for seen := false; ; {
		var document yaml.Node
		if err := decoder.Decode(&document); err == io.EOF {
			return nil
		} else if err != nil {
			return syntaxError(err, text)
		}
		budget := maxValues
		if err := expand(&document, 0, &budget); err != nil {
			return err
		}
		root := document.Content[0]
		if isNull(root) {
			continue
		}
		if seen {
			return at(root, errors.New("a second YAML document: keep all settings in one"))
		}
		seen = true
		if err := eachKey(root, fileKeys, f.set); err != nil {
			return err
		}
	}
}

func syntaxError(err error, text string) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	switch {
	case strings.Contains(message, "max depth"):
		return errTooDeep
	case strings.Contains(message, "alphabetic or numeric"), strings.Contains(message, "unknown anchor"):
		message += " (put quotes around a pattern that starts with *)"
	case strings.Contains(message, "cannot start any token") && strings.Contains(text, "\t"):
		message += " (indent with spaces, not tabs)"
	}
	return errors.New("not valid YAML: " + message)
}

var errTooDeep = fmt.Errorf("nested deeper than the limit of %d levels", maxDepth)

// expand replaces aliases by what they stand for, within the limits.
func expand(node *yaml.Node, depth int, budget *int) error {
	if depth > maxDepth {
		return at(node, errTooDeep)
	}
	if *budget--; *budget < 0 {
		return at(node, fmt.Errorf("more than the limit of %d values", maxValues))
	}
	for i, child := range node.Content {
		if child.Kind == yaml.AliasNode {
			node.Content[i] = child.Alias
		}
		if err := expand(node.Content[i], depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

// eachKey calls set for each key of a mapping that has a value.
func eachKey(mapping *yaml.Node, known []string, set func(key string, value *yaml.Node) error) error {
	if mapping.Kind != yaml.MappingNode {
		return at(mapping, fmt.Errorf(`expected "key: value" lines, with the keys %s`, strings.Join(known, ", ")))
	}
	seen := make(map[string]int)
	for pair := range slices.Chunk(mapping.Content, 2) {
		name, value := pair[0], pair[1]
		key := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name.Value)), "_", "-")
		if !slices.Contains(known, key) {
			return at(name, unknownName("key", name.Value, known))
		}
		if line, twice := seen[key]; twice {
			return at(name, fmt.Errorf("%s is already set on line %d", key, line))
		}
		seen[key] = name.Line
		if isNull(value) {
			continue
		}
		if err := set(key, value); err != nil {
			return at(value, err)
		}
	}
	return nil
}

func (f *File) set(key string, value *yaml.Node) error {
	if slices.Contains(runKeys, key) {
		return f.run.set(key, value, f.dir)
	}
	switch key {
	case "version":
		if value.Value != "1" {
			return fmt.Errorf("this intlint reads version 1, not %q: upgrade it", value.Value)
		}
		return nil
	case "exclude":
		return eachText(key, value, f.exclude.add)
	case "overrides":
		for _, item := range items(value) {
			var o pathOverride
			if err := eachKey(item, overrideKeys, o.set); err != nil {
				return err
			}
			if len(o.paths) == 0 {
				return at(item, errors.New("an override needs paths"))
			}
			f.overrides = append(f.overrides, o)
		}
		return nil
	}
	return f.layer.set(key, value)
}

func (o *pathOverride) set(key string, value *yaml.Node) error {
	if key == "paths" {
		return eachText(key, value, o.paths.add)
	}
	return o.layer.set(key, value)
}

func (l *Layer) set(key string, value *yaml.Node) error {
	switch key {
	case "enable":
		return eachText(key, value, addRules(&l.Enable))
	case "disable":
		return eachText(key, value, addRules(&l.Disable))
	case "strict":
		l.Strict = new(RuleSet)
		return eachText(key, value, l.AddStrict)
	case "confidence":
		if value.Kind != yaml.ScalarNode {
			return errors.New("confidence takes one value, the lowest to report: high or medium")
		}
		return l.setConfidence(value.Value)
	}
	on, ok := parseBool(value.Value)
	if !ok {
		return fmt.Errorf("%s must be true or false", key)
	}
	switch key {
	case "tests":
		l.Tests = &on
	case "generated":
		l.Generated = &on
	case "forbid-suppressions":
		l.ForbidSuppressions = &on
	}
	return nil
}

// eachText calls add for each member of a list, or for a single value.
func eachText(key string, list *yaml.Node, add func(string) error) error {
	for _, item := range items(list) {
		if item.Kind != yaml.ScalarNode {
			return at(item, fmt.Errorf("%s takes a value or a list of values", key))
		}
		if strings.ContainsRune(item.Value, utf8.RuneError) {
			return at(item, fmt.Errorf("%q is not valid text: save the file as UTF-8", item.Value))
		}
		if err := add(item.Value); err != nil {
			return at(item, err)
		}
	}
	return nil
}

func items(list *yaml.Node) []*yaml.Node {
	if list.Kind != yaml.SequenceNode {
		return []*yaml.Node{list}
	}
	return slices.DeleteFunc(slices.Clone(list.Content), isNull)
}

func isNull(node *yaml.Node) bool { return node.Tag == "!!null" }

// apply changes s as the file says for a source file, given by its slash-separated relative path.
func (f *File) apply(s *Settings, path string) {
	f.layer.apply(s)
	s.Excluded = f.exclude.match(path)
	for _, o := range f.overrides {
		if o.paths.match(path) {
			o.layer.apply(s)
		}
	}
}

// mayWantTests reports whether the file turns tests on for any path.
func (f *File) mayWantTests() bool {
	wants := func(o pathOverride) bool { return o.layer.Tests != nil && *o.layer.Tests }
	return wants(pathOverride{layer: f.layer}) || slices.ContainsFunc(f.overrides, wants)
}
