package lsp

import (
	"maps"
	"reflect"
	"sync"
	"time"

	"github.com/intlint/intlint/internal/driver"
)

// A publisher checks each snapshot, and tells the client what has changed.
type publisher struct {
	*server
	shown   map[uri]publication
	told    map[problem]bool // those that have not gone away since
	watched stamps
	hintsOn bool // when the client last had reason to ask for them
}

type publication struct {
	of          *document
	diagnostics []diagnostic
}

func newPublisher(s *server) *publisher {
	return &publisher{server: s, shown: make(map[uri]publication), told: make(map[problem]bool)}
}

func (p *publisher) run() {
	if err := driver.CheckToolchain(p.ctx); err != nil && p.ctx.Err() == nil {
		p.tell(problem{message: err.Error(), urgent: true})
	}
	for p.ctx.Err() == nil {
		snap := p.current()
		p.checkAll(snap)
		p.sweeper.workDone()
		p.rest(snap)
	}
}

// checkAll goes through all open documents, as any may import what has changed. The driver makes short work of those that do not.
func (p *publisher) checkAll(snap *snapshot) {
	firstPublished := sync.OnceFunc(func() { close(snap.firstPublished) })
	defer firstPublished()
	p.clearLeftovers(snap)
	p.watched = make(stamps)
	p.watched.add(p.analyser.ConfigFile)
	present := make(map[problem]bool)
	for _, group := range snap.groups() {
		p.watched.addAround(group[0].name)
		var c checked
		diagnostics := make([][]diagnostic, len(group))
		err := guarded(func() {
			c = p.analyser.check(snap.ctx, snap, group)
			for i, doc := range group {
				diagnostics[i] = p.diagnosticsOf(snap, doc, c.findings)
			}
		})
		if err != nil {
			c.problems = append(c.problems, problem{message: err.Error()})
		}
		if snap.ctx.Err() != nil {
			return
		}
		maps.Copy(p.watched, c.read)
		for _, found := range c.problems {
			present[found] = true
			p.tell(found)
		}
		for i, doc := range group {
			p.publish(doc, diagnostics[i])
		}
		firstPublished()
	}
	maps.DeleteFunc(p.told, func(told problem, _ bool) bool { return !present[told] })
	p.analyser.session.Trim(snap.ctx)
	p.refreshHints(snap)
}

// clearLeftovers takes back the diagnostics of documents that are closed, or no longer analysed.
func (p *publisher) clearLeftovers(snap *snapshot) {
	for u := range p.shown {
		if doc := snap.document(u); doc == nil || !snap.analyses(doc) {
			p.notify("textDocument/publishDiagnostics", publishParams{URI: u, Diagnostics: []diagnostic{}})
			delete(p.shown, u)
		}
	}
}

// publish answers each version of a document once, and again only if its diagnostics change.
func (p *publisher) publish(doc *document, diagnostics []diagnostic) {
	now := publication{doc, append([]diagnostic{}, diagnostics...)}
	if former := p.shown[doc.uri]; former.of != doc || !reflect.DeepEqual(former.diagnostics, now.diagnostics) {
		p.shown[doc.uri] = now
		p.notify("textDocument/publishDiagnostics", publishParams{doc.uri, &doc.version, now.diagnostics})
	}
}

func (p *publisher) tell(found problem) {
	if p.told[found] {
		return
	}
	p.told[found] = true
	if found.urgent {
		p.notify("window/showMessage", messageParams{severityError, "intlint: " + found.message})
	} else {
		p.notify("window/logMessage", messageParams{severityWarning, found.message})
	}
}

// refreshHints is needed since a client asks again only for the document that was edited.
func (p *publisher) refreshHints(snap *snapshot) {
	if (snap.inlayHints || p.hintsOn) && p.client.Workspace.InlayHint.RefreshSupport {
		p.start(&p.background, func() { _ = p.conn.Call(snap.ctx, "workspace/inlayHint/refresh", nil, nil) }) // a refusal leaves nothing to do
	}
	p.hintsOn = snap.inlayHints
}

// restInterval is how often a server without work looks at the disk.
const restInterval = time.Second

// rest waits for the next snapshot, and brings one about if the settings change.
func (p *publisher) rest(snap *snapshot) {
	ticker := time.NewTicker(restInterval)
	defer ticker.Stop()
	for {
		select {
		case <-snap.ctx.Done():
			return
		case <-ticker.C:
		}
		if p.watched.haveChanged() {
			p.recheck()
		}
	}
}
