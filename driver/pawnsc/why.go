package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"

	"pawns/driver"
)

func whyCommand() command {
	return command{"why", "FILE:LINE VAR", "show the chain of statements that makes VAR need its mark there", []flagGroup{readFlags, declareAnalysis}, why}
}

func why(in *invocation) error {
	const usage = "as in `pawnsc why tree.pawns:13 slot`"
	if len(in.operands) != 2 {
		return usagef("why needs a line and a variable, %s", usage)
	}
	// A column may follow, so that the position of a diagnostic can be pasted.
	place := regexp.MustCompile(`^(.+?):(\d{1,9})(:\d+)?:?$`).FindStringSubmatch(in.operands[0])
	if place == nil {
		return usagef("%q is not FILE:LINE, %s", in.operands[0], usage)
	}
	line, _ := strconv.Atoi(place[2]) // It is a few digits.
	root, err := in.readSource(place[1])
	if err != nil {
		return err
	}
	explanation, result, err := driver.New(in.options).Why(root, line, variableNamed(in.operands[1]))
	var unwritten error
	switch {
	case explanation == nil:
	case in.json:
		unwritten = explanation.WriteJSON(os.Stdout)
	default:
		_, unwritten = fmt.Print(explanation.Text(isColourful(os.Stdout)))
	}
	if err = cmp.Or(unwritten, in.report(result, err)); explanation == nil && errors.Is(err, driver.ErrRejected) {
		fmt.Fprintln(os.Stderr, "pawnsc:", err)
	}
	return err
}
