package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// lab is where the experiments are, and which of them may run.
type lab struct {
	folder    string
	timedRuns int    // 0 keeps the timed table
	native    bool   // false keeps the results that need a C compiler
	cacheDir  string // "" for that of pawnsc
	progress  func(string)
}

// page is a README, as it is and as the experiments would have it.
type page struct{ path, old, fresh string }

const (
	claimsHeader = "| section | claim | experiment | what came out | holds |"
	blockStart   = "<!-- generated: "
	blockEnd     = "<!-- end -->"
)

// The columns of a table of claims, as a line splits at its bars.
const (
	experimentColumn = 3
	outcomeColumn    = 4
	columnCount      = 7
)

// errKept says that a result was not measured, and the page keeps the one that it has.
var errKept = errors.New("not measured")

// pages runs the experiments of every README. That of the folder itself comes
// last, so that a fault in another is known before the timing starts.
func (l lab) pages(ctx context.Context) (pages []page, err error) {
	paths, err := filepath.Glob(filepath.Join(l.folder, "*", "README.md"))
	if _, missing := os.Stat(filepath.Join(l.folder, "corpus")); err != nil || missing != nil {
		return nil, fmt.Errorf("%s is not the papers folder: name it, or run this from the top of the repository", l.folder)
	}
	for _, path := range append(paths, filepath.Join(l.folder, "README.md")) {
		old, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		fresh, err := l.fill(ctx, path, string(old))
		if err != nil {
			return nil, err
		}
		pages = append(pages, page{path, string(old), fresh})
	}
	return pages, nil
}

// fill returns the text of the page at path, with fresh results.
func (l lab) fill(ctx context.Context, path, text string) (string, error) {
	lines, inClaims := strings.Split(text, "\n"), false
	var fresh []string
	for at := 0; at < len(lines); at++ {
		line, number := lines[at], at+1
		var err error
		switch {
		case strings.HasPrefix(line, blockStart):
			var block []string
			block, err = blockAt(lines[at:])
			if at += len(block) - 1; err == nil {
				line, err = l.fillBlock(ctx, block)
			}
		case line == claimsHeader:
			inClaims = true
		case !strings.HasPrefix(line, "|"):
			inClaims = false
		case inClaims && !strings.HasPrefix(line, "|-"):
			line, err = l.fillClaim(ctx, filepath.Dir(path), line)
		}
		if err != nil {
			return "", fmt.Errorf("%s:%d: %w", path, number, err)
		}
		fresh = append(fresh, line)
	}
	return strings.Join(fresh, "\n"), ctx.Err()
}

// blockAt returns the generated block that lines start with, and both its comments.
func blockAt(lines []string) ([]string, error) {
	next := slices.IndexFunc(lines[1:], func(line string) bool { return strings.HasPrefix(line, "<!--") })
	if next < 0 || lines[1+next] != blockEnd {
		return nil, fmt.Errorf("this table has no %s", blockEnd)
	}
	return lines[:next+2], nil
}

func (l lab) fillBlock(ctx context.Context, block []string) (string, error) {
	var text string
	var err error
	switch name := strings.TrimSuffix(strings.TrimPrefix(block[0], blockStart), " -->"); name {
	case "domains":
		text, err = l.domainTables()
	case "refinements":
		text, err = l.refinementTable()
	case "timing":
		text, err = l.timedTables(ctx)
	default:
		err = fmt.Errorf("there is no table called %q", name)
	}
	if err == errKept {
		return strings.Join(block, "\n"), nil
	}
	return block[0] + "\n\n" + text + "\n" + blockEnd, err
}

func (l lab) fillClaim(ctx context.Context, dir, row string) (string, error) {
	cells := strings.Split(row, "|")
	if len(cells) != columnCount {
		return "", fmt.Errorf("a claim needs the columns %s", claimsHeader)
	}
	e, err := parseExperiment(dir, strings.TrimSpace(cells[experimentColumn]))
	if err != nil {
		return "", err
	}
	outcome, err := l.perform(ctx, e)
	if err == errKept {
		return row, nil
	}
	cells[outcomeColumn] = " " + strings.ReplaceAll(outcome, "|", "&#124;") + " "
	return strings.Join(cells, "|"), err
}

// markdownTable lays out rows, of which the first is the header.
func markdownTable(rows [][]string) string {
	var table strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&table, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&table, "|%s\n", strings.Repeat("---|", len(row)))
		}
	}
	return table.String()
}
