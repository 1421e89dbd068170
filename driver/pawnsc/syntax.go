package main

import "pawns/ir/source"

// syntaxFlag is the value of --syntax. It covers the files on the command line, not their imports.
type syntaxFlag string

func (s *syntaxFlag) String() string { return string(*s) }
func (s *syntaxFlag) Type() string   { return "string" }

func (s *syntaxFlag) Set(value string) error {
	if value != "paper" && value != "classic" {
		return noneOf("notations", value, "paper", "classic")
	}
	*s = syntaxFlag(value)
	return nil
}

func (s syntaxFlag) applyTo(file *source.File) *source.File {
	if file.NotationGiven = s != ""; s == "classic" {
		file.Notation = source.Classic
	}
	return file
}
