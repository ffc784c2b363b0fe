package report

import (
	"encoding/xml"
	"fmt"
)

var checkstyleSeverities = scale[string]{"error", "warning", "info"}

type checkstyleReport struct {
	XMLName xml.Name          `xml:"checkstyle"`
	Version string            `xml:"version,attr"`
	Files   []*checkstyleFile `xml:"file"`
}

type checkstyleFile struct {
	Name   string            `xml:"name,attr"`
	Errors []checkstyleError `xml:"error"`
}

type checkstyleError struct {
	Line     int    `xml:"line,attr"`
	Column   int    `xml:"column,attr,omitempty"`
	Severity string `xml:"severity,attr"`
	Message  string `xml:"message,attr"`
	Source   string `xml:"source,attr"`
}

func (p *printer) checkstyle(run Run) error {
	doc := checkstyleReport{Version: "5.0"}
	files := map[string]*checkstyleFile{}
	for _, f := range run.Findings {
		file := files[f.File]
		if file == nil {
			file = &checkstyleFile{Name: p.Shorten(f.File)}
			files[f.File] = file
			doc.Files = append(doc.Files, file)
		}
		file.Errors = append(file.Errors, checkstyleError{
			Line:     f.Line,
			Column:   f.Column,
			Severity: checkstyleSeverities.of(f),
			Message:  withHelp(f),
			Source:   toolName + "." + f.Rule,
		})
	}
	text, err := xml.MarshalIndent(doc, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(p, "%s%s\n", xml.Header, text)
	return err
}
