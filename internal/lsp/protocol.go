package lsp

import "encoding/json"

// This file has the parts of the Language Server Protocol 3.17 that the server uses.
// What is only ever read has no tags, since decoding ignores case.

// The error codes that the protocol adds to those of JSON-RPC.
const (
	codeNotInitialized   = -32002
	codeRequestCancelled = -32800
	codeContentModified  = -32801
)

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type span struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   uri  `json:"uri"`
	Range span `json:"range"`
}

type initializeParams struct {
	RootURI               uri
	WorkspaceFolders      []workspaceFolder
	Capabilities          clientCapabilities
	InitializationOptions json.RawMessage
}

type workspaceFolder struct{ URI uri }

type clientCapabilities struct {
	General      struct{ PositionEncodings []encoding }
	TextDocument struct {
		PublishDiagnostics struct{ RelatedInformation, CodeDescriptionSupport bool }
		Hover              struct{ ContentFormat []string }
	}
	Workspace struct {
		WorkspaceEdit         struct{ DocumentChanges bool }
		DidChangeWatchedFiles struct{ DynamicRegistration bool }
		InlayHint             struct{ RefreshSupport bool }
	}
}

type initializeResult struct {
	Capabilities serverCapabilities `json:"capabilities"`
	ServerInfo   struct {
		Name    string `json:"name"`
		Version string `json:"version"`
	} `json:"serverInfo"`
}

type serverCapabilities struct {
	PositionEncoding encoding `json:"positionEncoding"`
	TextDocumentSync struct {
		OpenClose bool `json:"openClose"`
		Change    int  `json:"change"`
		Save      bool `json:"save"`
	} `json:"textDocumentSync"`
	HoverProvider      bool `json:"hoverProvider"`
	InlayHintProvider  bool `json:"inlayHintProvider"`
	CodeActionProvider struct {
		CodeActionKinds []string `json:"codeActionKinds"`
	} `json:"codeActionProvider"`
	Workspace struct {
		WorkspaceFolders struct {
			Supported           bool `json:"supported"`
			ChangeNotifications bool `json:"changeNotifications"`
		} `json:"workspaceFolders"`
	} `json:"workspace"`
}

const syncIncremental = 2

type registrationParams struct {
	Registrations []registration `json:"registrations"`
}

type registration struct {
	ID              string `json:"id"`
	Method          string `json:"method"`
	RegisterOptions struct {
		Watchers []fileWatcher `json:"watchers"`
	} `json:"registerOptions"`
}

type fileWatcher struct {
	GlobPattern string `json:"globPattern"`
}

type configurationParams struct{ Settings json.RawMessage }

type foldersParams struct {
	Event struct{ Added, Removed []workspaceFolder }
}

type documentID struct {
	URI     uri `json:"uri"`
	Version int `json:"version"`
}

type documentParams struct{ TextDocument documentID }

type openParams struct {
	TextDocument struct {
		documentID
		Text string
	}
}

type changeParams struct {
	documentParams
	ContentChanges []contentChange
}

type contentChange struct {
	Range *span // nil for the whole text
	Text  string
}

type publishParams struct {
	URI         uri          `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type diagnostic struct {
	Range              span                 `json:"range"`
	Severity           severity             `json:"severity"`
	Code               string               `json:"code"`
	CodeDescription    *codeDescription     `json:"codeDescription,omitempty"`
	Source             string               `json:"source"`
	Message            string               `json:"message"`
	RelatedInformation []relatedInformation `json:"relatedInformation,omitempty"`
}

// A severity is that of a diagnostic, or of a message to the user.
type severity int

const (
	severityError severity = iota + 1
	severityWarning
	severityInformation
)

type codeDescription struct {
	Href string `json:"href"`
}

type relatedInformation struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

type messageParams struct {
	Type    severity `json:"type"`
	Message string   `json:"message"`
}

type hoverParams struct {
	documentParams
	Position position
}

type hover struct {
	Contents markup `json:"contents"`
	Range    span   `json:"range"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type rangeParams struct {
	documentParams
	Range span
}

type inlayHint struct {
	Position    position `json:"position"`
	Label       string   `json:"label"`
	Tooltip     string   `json:"tooltip"`
	PaddingLeft bool     `json:"paddingLeft"`
}

type codeActionParams struct {
	rangeParams
	Context struct{ Only []string }
}

const quickFix = "quickfix"

type codeAction struct {
	Title       string        `json:"title"`
	Kind        string        `json:"kind"`
	Diagnostics []diagnostic  `json:"diagnostics"`
	IsPreferred bool          `json:"isPreferred,omitempty"`
	Edit        workspaceEdit `json:"edit"`
}

type workspaceEdit struct {
	Changes         map[uri][]textEdit `json:"changes,omitempty"`
	DocumentChanges []documentEdit     `json:"documentChanges,omitempty"`
}

type documentEdit struct {
	TextDocument documentID `json:"textDocument"`
	Edits        []textEdit `json:"edits"`
}

type textEdit struct {
	Range   span   `json:"range"`
	NewText string `json:"newText"`
}
