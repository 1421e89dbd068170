package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/passes/sharing"
)

// experiment is what one row of a table of claims asks for.
type experiment struct {
	verb      string
	file      *source.File
	functions []string
	domains   []sharing.Domain     // after "under"
	without   []sharing.Refinement // after "without"
	arguments []string             // after "with"
	variable  string               // after "at"
}

// parseExperiment reads a phrase such as
//
//	check [cord](cord.pawns) `splice` dropping `!xc2` under `folded`
//
// in which each word says what the quoted texts after it are. The link starts from dir.
func parseExperiment(dir, phrase string) (*experiment, error) {
	parts := regexp.MustCompile(`^(\w+) \[.*?\]\((.*?)\)(.*)$`).FindStringSubmatch(phrase)
	if parts == nil {
		return nil, fmt.Errorf("an experiment starts with a verb and a link to its program, but this is %q", phrase)
	}
	path := filepath.Join(dir, parts[2])
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	e, role := &experiment{verb: parts[1], file: source.NewFile(path, string(text))}, ""
	words := regexp.MustCompile("`([^`]+)`|\\S+").FindAllStringSubmatch(parts[3], -1)
	for i, word := range words {
		if word[1] == "" {
			if role = word[0]; i+1 == len(words) || words[i+1][1] == "" {
				return nil, fmt.Errorf("%q needs a quoted text after it", role)
			}
		} else if err := e.set(role, word[1]); err != nil {
			return nil, err
		}
	}
	return e, nil
}

func (e *experiment) set(role, text string) error {
	switch role {
	case "":
		e.functions = append(e.functions, text)
	case "at":
		e.variable = text
	case "with":
		e.arguments = append(e.arguments, text)
	case "dropping":
		code := e.file.Text
		if count := strings.Count(code, " "+text+"\n"); count != 1 {
			return fmt.Errorf("%q must end one line of %s, but ends %d", text, e.file.Name, count)
		}
		e.file = source.NewFile(e.file.Name, strings.Replace(code, " "+text+"\n", "\n", 1))
	case "under":
		domains := sharing.Domains()
		at := slices.IndexFunc(domains, func(d sharing.Domain) bool { return d.Name() == text })
		if at < 0 {
			return fmt.Errorf("there is no domain called %q", text)
		}
		e.domains = append(e.domains, domains[at])
	case "without":
		if !slices.Contains(sharing.Refinements(), sharing.Refinement(text)) {
			return fmt.Errorf("there is no refinement called %q", text)
		}
		e.without = append(e.without, sharing.Refinement(text))
	default:
		return fmt.Errorf("%q is none of at, with, dropping, under and without", role)
	}
	return nil
}
