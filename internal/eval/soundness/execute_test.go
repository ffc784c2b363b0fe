package soundness

import (
	"context"
	"fmt"
	"strings"

	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/program"
)

// A group names exported functions that share state, and the seed of their inputs.
type group struct {
	seed    int
	entries []string
}

// A subject has a source file for each of the first few generate.Packages.
type subject struct {
	sources [][]byte
	groups  []group
}

// execute returns the subject's probes, with what they reported.
func (s subject) execute(ctx context.Context) (program.Program, error) {
	p, err := program.Instrument(s.sources)
	if err != nil {
		return p, err
	}
	out, err := p.Run(ctx, s.main())
	if err != nil {
		return p, err
	}
	return p, p.Record(out)
}

func (s subject) main() []byte {
	source := fmt.Appendf(nil, "func main() { exercise.Run(groups, %#v) }\nvar groups = []exercise.Group{\n", generate.Packages[:len(s.sources)])
	for _, g := range s.groups {
		source = fmt.Appendf(source, "{Seed: %d, Functions: []any{%s}},\n", g.seed, strings.Join(g.entries, ", "))
	}
	return append(source, "}\n"...)
}
