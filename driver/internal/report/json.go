package report

import (
	"encoding/json"
	"io"

	"pawns/ir/source"
)

// Position is a place in a file as tools read it.
type Position struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

type jsonNote struct {
	Position
	Message string `json:"message"`
}

type jsonEdit struct {
	Position
	Offset int    `json:"offset"`
	Length int    `json:"length"`
	Text   string `json:"text"`
}

// Object is a diagnostic as tools read it.
type Object struct {
	Position
	Severity string      `json:"severity"`
	Code     source.Code `json:"code"`
	Message  string      `json:"message"`
	Function string      `json:"function,omitempty"`
	Notes    []jsonNote  `json:"notes,omitempty"`
	Help     string      `json:"help,omitempty"`
	Edits    []jsonEdit  `json:"edits,omitempty"`
}

// At spells out a position.
func At(pos source.Pos) Position { return Position{pos.FileName(), pos.Line(), pos.Column()} }

// ObjectOf spells out a diagnostic.
func ObjectOf(d *source.Diagnostic) Object {
	object := Object{Position: At(d.Pos), Severity: severity(d), Code: d.Code, Message: d.Message, Function: d.Function, Help: d.Help}
	for _, edit := range d.Edits {
		from, to := edit.Pos.SavedOffset(), edit.Pos.File.At(edit.Pos.Offset+edit.Length).SavedOffset()
		object.Edits = append(object.Edits, jsonEdit{At(edit.Pos), from, to - from, edit.Text})
	}
	for _, note := range d.Notes {
		object.Notes = append(object.Notes, jsonNote{At(note.Pos), note.Text})
	}
	return object
}

// WriteJSON writes a diagnostic as one object on one line.
func WriteJSON(w io.Writer, d *source.Diagnostic) error { return WriteLine(w, ObjectOf(d)) }

// WriteLine writes a value as JSON on one line.
func WriteLine[T any](w io.Writer, object T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}
