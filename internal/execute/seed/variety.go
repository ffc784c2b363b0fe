package seed

import (
	"math/bits"
	"slices"
)

// interleave takes one item of each list in turn, so that a cut leaves some of every list.
func interleave[T any](lists [][]T) []T {
	var all []T
	for len(lists) > 0 {
		var rests [][]T
		for _, list := range lists {
			if len(list) > 0 {
				all, rests = append(all, list[0]), append(rests, list[1:])
			}
		}
		lists = rests
	}
	return all
}

// scatter orders a list so that every prefix samples all of it: neighbours in a table tend to be alike.
func scatter[T any](list []T) []T {
	var all []T
	size := uint(len(list))
	width := bits.Len(size)
	for n := uint(0); len(all) < len(list); n++ {
		if i := bits.Reverse(n) >> (bits.UintSize - width); i < size {
			all = append(all, list[i])
		}
	}
	return all
}

func first[T any](list []T, n uint16) []T { return list[:min(len(list), int(n))] }

// distinct keeps the first of equal items.
func distinct[T comparable](list []T) []T {
	var all []T
	seen := map[T]bool{}
	for _, item := range list {
		if !seen[item] {
			seen[item], all = true, append(all, item)
		}
	}
	return all
}

// merge cuts long texts, drops empty ones, and joins equal ones at the place of the first.
func merge(texts []Text) []Text {
	var all []Text
	places := map[string]int{}
	for _, text := range texts {
		key := string(first(text.Bytes, maxTextSize))
		if i, ok := places[key]; ok {
			all[i].For = union(all[i].For, text.For)
		} else if key != "" {
			places[key] = len(all)
			all = append(all, Text{Bytes: []byte(key), For: slices.Clone(text.For)})
		}
	}
	return all
}

func union(a, b []string) []string {
	if slices.Equal(a, b) {
		return a
	}
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

func textsFor(names, inputs []string) []Text {
	var texts []Text
	for _, input := range inputs {
		texts = append(texts, Text{Bytes: []byte(input), For: names})
	}
	return texts
}
