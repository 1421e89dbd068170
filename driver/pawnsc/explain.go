package main

import (
	"fmt"
	"strings"

	"pawns/driver/internal/explain"
	"pawns/driver/internal/suggest"
)

func explainCommand() command {
	return command{"explain", "[CODE]", "say what a diagnostic means, with an example and its repair", nil, explainCode}
}

func explainCode(in *invocation) error {
	switch len(in.operands) {
	case 0:
		return listCodes()
	case 1:
		// A code may be pasted as a diagnostic shows it.
		code := strings.TrimRight(in.operands[0][strings.IndexByte(in.operands[0], '[')+1:], "]:")
		page, ok := explain.Page(code)
		if !ok {
			return usagef("there is no code %q%s\n`pawnsc explain` lists the codes", code, suggest.Hint(code, explain.Codes()))
		}
		_, err := fmt.Printf("%s: %s", code, page)
		return err
	}
	return usagef("explain takes one code")
}

func listCodes() error {
	for _, code := range explain.Codes() {
		page, _ := explain.Page(code)
		summary, _, _ := strings.Cut(page, "\n")
		if _, err := fmt.Printf("%-18s %s\n", code, summary); err != nil {
			return err
		}
	}
	return nil
}
