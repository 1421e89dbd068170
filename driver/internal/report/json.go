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

type jsonEdit struct {
	jsonPlace
	Offset int    `json:"offset"`
	Length int    `json:"length"`
	Text   string `json:"text"`
}

type jsonDiagnostic struct {
	jsonPlace
	Severity string      `json:"severity"`
	Code     source.Code `json:"code"`
	Message  string      `json:"message"`
	Function string      `json:"function,omitempty"`
	Notes    []jsonNote  `json:"notes,omitempty"`
	Help     string      `json:"help,omitempty"`
	Edits    []jsonEdit  `json:"edits,omitempty"`
}

func place(pos source.Pos) jsonPlace { return jsonPlace{fileName(pos), pos.Line(), pos.Column()} }

// WriteJSON writes a diagnostic as one object on one line.
func WriteJSON(w io.Writer, d *source.Diagnostic) error {
	object := jsonDiagnostic{jsonPlace: place(d.Pos), Severity: severity(d), Code: d.Code, Message: d.Message, Function: d.Function, Help: d.Help}
	for _, edit := range d.Edits {
		object.Edits = append(object.Edits, jsonEdit{place(edit.Pos), edit.Pos.Offset, edit.Length, edit.Text})
	}
	for _, note := range d.Notes {
		object.Notes = append(object.Notes, jsonNote{place(note.Pos), note.Text})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}
