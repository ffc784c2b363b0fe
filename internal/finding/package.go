package finding

import "slices"

// A Package is everything found in one package.
type Package struct {
	Path     string // import path
	Findings []Finding
	Hidden   []Finding // below the confidence that the settings ask for; without fixes
	Errors   []Error   // internal errors; the rest of the results stand
	Counts   Counts

	Ledger SealedLedger // filled in for lost proofs only

	// These are filled in for audit and why only.
	Sites        []Site
	Suppressions []Suppression
	Exhausted    []Note // functions that ran out of steps

	Values []Value // filled in for an editor's hover only
}

// AllFindings includes the hidden findings, so it is the same at any confidence. Baselines are made of these.
func (p *Package) AllFindings() []Finding { return slices.Concat(p.Findings, p.Hidden) }

// An Error is a reason why a package was not analysed, or not all of it.
type Error struct {
	Package string `json:"package"`
	Message string `json:"message"`
}

// Counts are the figures of the closing line.
type Counts struct {
	Operations int // sites in the files that were checked
	Proven     int // those of them that are safe
	Strict     int // further findings that --strict would list
	Suppressed int // findings that a comment silenced
	Hidden     int // findings below the confidence that the settings ask for
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Operations += other.Operations
	c.Proven += other.Proven
	c.Strict += other.Strict
	c.Suppressed += other.Suppressed
	c.Hidden += other.Hidden
}

// MapFiles replaces every file name in p, as when results move to another checkout.
func (p *Package) MapFiles(rename func(string) string) {
	for i := range p.Findings {
		p.Findings[i].mapFiles(rename)
	}
	for i := range p.Hidden {
		p.Hidden[i].mapFiles(rename)
	}
	for i := range p.Sites {
		site := &p.Sites[i]
		site.File = rename(site.File)
		for j := range site.Faults {
			site.Faults[j].mapFiles(rename)
		}
	}
	for i := range p.Values {
		p.Values[i].File = rename(p.Values[i].File)
	}
	for i, name := range p.Ledger.Files {
		p.Ledger.Files[i] = rename(name)
	}
	for i := range p.Suppressions {
		p.Suppressions[i].File = rename(p.Suppressions[i].File)
	}
	for i := range p.Exhausted {
		p.Exhausted[i].File = rename(p.Exhausted[i].File)
	}
}

func (f *Finding) mapFiles(rename func(string) string) {
	f.File = rename(f.File)
	for i, step := range f.Trace {
		if step.File != "" {
			f.Trace[i].File = rename(step.File)
		}
	}
	for _, fix := range f.Fixes {
		for i, edit := range fix.Edits {
			fix.Edits[i].File = rename(edit.File)
		}
	}
}
