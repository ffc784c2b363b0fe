package lsp

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// internalError starts the messages that are about intlint, and not about the code.
const internalError = "internal error"

// An analyser has files analysed as a command would that starts in their folder and names them.
type analyser struct {
	Options
	session *driver.Session

	mu        sync.Mutex
	baselines map[string]stampedBaseline
}

type stampedBaseline struct {
	stamp stamp
	*baseline.Baseline
}

func newAnalyser(opts Options) *analyser {
	return &analyser{Options: opts, session: driver.NewSession(), baselines: make(map[string]stampedBaseline)}
}

// A problem is something other than a finding that the user should know of.
type problem struct {
	message string
	urgent  bool // only the user can mend it, and there are no findings until then
}

// A checked is the outcome of linting some files.
type checked struct {
	findings []finding.Finding
	problems []problem
	resolver *config.Resolver
	read     stamps // the baseline's, from before it was read
}

// prepare reads the configuration afresh, which costs less than to find out whether it has changed.
func (a *analyser) prepare(snap *snapshot, dir string) (_ setup.Analysis, keys config.Run, err error) {
	resolver := &config.Resolver{Flags: a.Flags}
	if a.ConfigFile != "" {
		resolver.File, err = config.Load(a.ConfigFile)
	}
	if err == nil {
		keys, err = resolver.RunIn(dir)
	}
	if a.Tags != nil {
		keys.Tags = *a.Tags
	}
	if a.NoBaseline {
		keys.Baseline = ""
	}
	return setup.Analysis{
		Dir:        dir,
		Resolver:   resolver,
		Tags:       keys.Tags,
		Tree:       snap.tree(),
		CacheDir:   a.CacheDir,
		RealPlaces: true,
		Session:    a.session,
	}, keys, err
}

// check lints the documents of one group.
func (a *analyser) check(ctx context.Context, snap *snapshot, group []*document) checked {
	analysis, keys, err := a.prepare(snap, filepath.Dir(group[0].name))
	c := checked{resolver: analysis.Resolver, read: make(stamps)}
	c.read.add(keys.Baseline)
	var past review.Past
	if err == nil && keys.Baseline != "" {
		past.Baseline, err = a.readBaseline(keys.Baseline, c.read[keys.Baseline])
	}
	if err != nil {
		c.problems = []problem{{message: err.Error(), urgent: true}}
		return c
	}
	var names []string
	for _, doc := range group {
		names = append(names, doc.name)
	}
	slices.Sort(names)
	result, err := analysis.Run(ctx, names...)
	if err != nil {
		c.problems = []problem{{message: err.Error()}}
		return c
	}
	c.problems = problemsOf(result.Result)
	for _, pkg := range result.Packages {
		c.findings = append(c.findings, pkg.Findings...)
	}
	if past.Baseline != nil && len(c.findings) > 0 {
		comparison, err := past.Compare(ctx, analysis, result, c.findings)
		c.findings = slices.DeleteFunc(c.findings, func(f finding.Finding) bool { return err != nil || comparison.Known[f.Fingerprint] })
	}
	return c
}

// problemsOf leaves out what is wrong with the code, since gopls says that.
func problemsOf(result *driver.Result) []problem {
	errs := slices.Clone(result.Errors)
	for _, pkg := range result.Packages {
		errs = append(errs, pkg.Errors...)
	}
	var problems []problem
	for _, e := range errs {
		if strings.Contains(e.Message, internalError+": ") {
			problems = append(problems, problem{message: e.Package + ": " + e.Message})
		}
	}
	if result.CacheErr != nil {
		problems = append(problems, problem{message: "the cache is not usable, which costs time but no findings: " + result.CacheErr.Error()})
	}
	return problems
}

func (a *analyser) readBaseline(name string, now stamp) (*baseline.Baseline, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if known, ok := a.baselines[name]; ok && known.stamp == now {
		return known.Baseline, nil
	}
	read, err := baseline.Read(name, nil)
	if err == nil {
		a.baselines[name] = stampedBaseline{now, read}
	}
	return read, err
}

// An explanation is what is known of one file.
type explanation struct {
	sites  []finding.Site
	values []finding.Value
}

// explain answers, like intlint why, also for a file that is not linted. What keeps it from doing so is for check to report.
func (a *analyser) explain(ctx context.Context, snap *snapshot, doc *document, detail rule.Detail) explanation {
	analysis, _, err := a.prepare(snap, filepath.Dir(doc.name))
	if err != nil {
		return explanation{}
	}
	analysis.Detail, analysis.Resolver.NoExclusions = detail, true
	analysis.Resolver.Flags.Generated, analysis.Resolver.Flags.Tests = new(true), new(strings.HasSuffix(doc.name, "_test.go"))
	result, err := analysis.Run(ctx, doc.name)
	if err != nil {
		return explanation{}
	}
	var e explanation
	for _, pkg := range result.Packages {
		e.sites = append(e.sites, slices.DeleteFunc(pkg.Sites, func(s finding.Site) bool { return s.File != doc.name })...)
		e.values = append(e.values, slices.DeleteFunc(pkg.Values, func(v finding.Value) bool { return v.File != doc.name })...)
	}
	return e
}

// groups sorts the documents that are analysed into those that are linted together, the last changed first.
func (snap *snapshot) groups() [][]*document {
	var groups [][]*document
	for _, doc := range snap.documents {
		if group := snap.groupOf(doc); len(group) > 0 && group[0] == doc {
			groups = append(groups, group)
		}
	}
	return groups
}

// groupOf keeps apart the files of a folder outside any module, which tend to be programs of their own.
func (snap *snapshot) groupOf(doc *document) []*document {
	dir := filepath.Dir(doc.name)
	return slices.DeleteFunc(slices.Clone(snap.documents), func(other *document) bool {
		areTogether := other == doc || filepath.Dir(other.name) == dir && disk.ModuleOf(dir) != ""
		return !areTogether || !snap.analyses(other)
	})
}
