package report

import (
	"encoding/json"
	"io"

	"pawns/ir/source"
)

type jsonPlace struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

type jsonNote struct {
	jsonPlace
	Message string `json:"message"`
}

type jsonDiagnostic struct {
	jsonPlace
	Severity string      `json:"severity"`
	Code     source.Code `json:"code"`
	Message  string      `json:"message"`
	Function string      `json:"function,omitempty"`
	Notes    []jsonNote  `json:"notes,omitempty"`
	Help     string      `json:"help,omitempty"`
}

func place(pos source.Pos) jsonPlace { return jsonPlace{fileName(pos), pos.Line(), pos.Column()} }

// WriteJSON writes a diagnostic as one object on one line.
func WriteJSON(w io.Writer, d *source.Diagnostic) error {
	object := jsonDiagnostic{jsonPlace: place(d.Pos), Severity: "error", Code: d.Code, Message: d.Message, Function: d.Function, Help: d.Help}
	if d.Code.IsWarning() {
		object.Severity = "warning"
	}
	for _, note := range d.Notes {
		object.Notes = append(object.Notes, jsonNote{place(note.Pos), note.Text})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}
