package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"pawns/driver/precision"
	"pawns/passes/sharing"
)

// survey runs the corpus under some analyses. Every run must be watched to its end, and find no fault.
func (l lab) survey(analyses []sharing.Config) (*precision.Report, error) {
	paths, err := filepath.Glob(filepath.Join(l.folder, "corpus", "*.pawns"))
	if err != nil {
		return nil, err
	}
	plan := precision.Plan{Analyses: analyses}
	for _, path := range paths {
		program, err := precision.Load(path)
		if err != nil {
			return nil, err
		}
		plan.Programs = append(plan.Programs, program)
	}
	report, err := plan.Run()
	if err != nil {
		return nil, err
	}
	for _, file := range report.Files {
		if file.Outcome != precision.Finished || file.Optimised != precision.Finished {
			return nil, fmt.Errorf("%s did not run to its end: %s, and at -O2 %s", file.Name, file.Outcome, file.Optimised)
		}
	}
	if len(report.Faults) > 0 {
		return nil, fmt.Errorf("the oracle found faults in the checker:\n%s", strings.Join(report.Faults, "\n"))
	}
	return report, nil
}

// domainTables gives the totals of each domain, the marks and errors of each program, and the allocations that each domain saves.
func (l lab) domainTables() (string, error) {
	report, err := l.survey(precision.Analyses(sharing.Domains()))
	if err != nil {
		return "", err
	}
	rows := [][]string{{"marks required (errors)"}}
	for _, domain := range report.Domains {
		rows[0] = append(rows[0], domain.Name)
	}
	for _, file := range report.Files {
		base := filepath.Base(file.Name)
		row := []string{fmt.Sprintf("[%s](%s)", strings.TrimSuffix(base, ".pawns"), base)}
		for _, domain := range file.Domains {
			cell := strconv.Itoa(domain.MarksRequired)
			if domain.Errors > 0 {
				cell += fmt.Sprintf(" (%d)", domain.Errors)
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return totals(report) + "\n" + markdownTable(rows) + "\n" + savings(report), nil
}

func savings(report *precision.Report) string {
	rows := [][]string{{"analysis", "cells allocated", "reused", "on the stack", "allocations saved"}}
	for _, d := range report.Domains {
		rows = append(rows, figures(d.Name, d.CellsAllocated, d.CellsReused, d.CellsOnStack, d.AllocationsSaved))
	}
	return markdownTable(rows)
}

func figures(name string, counts ...int) []string {
	row := []string{name}
	for _, count := range counts {
		row = append(row, strconv.Itoa(count))
	}
	return row
}

func (l lab) refinementTable() (string, error) {
	report, err := l.survey(precision.Analyses([]sharing.Domain{sharing.Paths{}}, sharing.Refinements()...))
	if err != nil {
		return "", err
	}
	return totals(report), nil
}

func totals(report *precision.Report) string {
	rows := [][]string{{"analysis", "components", "pairs predicted", "observed", "missed", "marks required", "never needed", "errors"}}
	for _, d := range report.Domains {
		rows = append(rows, figures(d.Name, d.Components, d.PairsPredicted, d.PairsObserved, d.PairsMissed, d.MarksRequired, d.MarksUnneeded, d.Errors))
	}
	return markdownTable(rows)
}
