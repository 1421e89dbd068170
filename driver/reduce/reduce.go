// Package reduce shrinks a program, in either notation, for as long as a test still holds of it.
//
//	result, err := reduce.Shrink(ctx, file, func(_ context.Context, candidate *source.File) (bool, error) {
//		_, err := compiler.Compile(candidate)
//		return errors.As(err, new(*driver.Fault)), nil
//	}, nil)
package reduce

import (
	"context"
	"crypto/sha256"
	"errors"

	"pawns/ir/source"
)

// Test reports whether a candidate still shows what is being looked for. A candidate has the name
// of the original, so it finds the same imports. An error ends the search.
type Test func(ctx context.Context, candidate *source.File) (bool, error)

// Result is how far a search has got.
type Result struct {
	File  *source.File // the smallest program of which the test held
	Tests int          // how many candidates were tested
}

// ErrOriginal says that the test does not hold of the program as it was given.
var ErrOriginal = errors.New("the test does not hold of the original program")

// Shrink tests one candidate after another, and keeps each of which the test holds, until it can cut
// nothing more. Once the program parses, so does every candidate. The same answers give the same result.
//
// If ctx ends or the test fails, the error says so and the result is the best so far. Its File is nil only
// if the test has not held of the original. progress, unless nil, is called after each test.
func Shrink(ctx context.Context, file *source.File, test Test, progress func(Result)) (Result, error) {
	if holds, err := test(ctx, file); err != nil {
		return Result{}, err
	} else if !holds {
		return Result{}, ErrOriginal
	}
	s := &search{Result: Result{File: file}, test: test, progress: progress, best: read(file, file.Text), tried: map[[sha256.Size]byte]bool{}}
	for before := (*program)(nil); s.best != before; {
		before = s.best
		for _, stage := range stages() {
			if err := s.run(ctx, stage); err != nil {
				return s.Result, err
			}
		}
	}
	return s.Result, nil
}

// stage lists one kind of cut. Making a cut should leave those before it in their places.
type stage func(*program) []cut

// stages goes from coarse to fine. Most can free a whole declaration, inside which it would be a waste to go on.
func stages() []stage {
	return []stage{declarations, comments, statements, declarations, blocks, variables, declarations, expressions, declarations, clauses, tokenRuns}
}

// cut makes the text of a candidate. Most are never made.
type cut func() string

type search struct {
	Result
	test     Test
	progress func(Result)
	best     *program
	tried    map[[sha256.Size]byte]bool
}

func (s *search) run(ctx context.Context, list stage) error {
	for i, cuts := 0, list(s.best); i < len(cuts); {
		kept, err := s.try(ctx, cuts[i]())
		if err != nil {
			return err
		} else if kept {
			cuts = list(s.best)
		} else {
			i++
		}
	}
	return nil
}

func (s *search) try(ctx context.Context, text string) (kept bool, err error) {
	digest := sha256.Sum256([]byte(text))
	if s.tried[digest] || ctx.Err() != nil {
		return false, ctx.Err()
	}
	s.tried[digest] = true
	candidate := read(s.File, text)
	if !candidate.isSmallerThan(s.best) || s.best.tree != nil && !candidate.parsesLike(s.best) {
		return false, nil
	}
	file := version(s.File, text)
	if kept, err = s.test(ctx, file); err != nil {
		return false, err
	} else if kept {
		s.best, s.File = candidate, file
	}
	if s.Tests++; s.progress != nil {
		s.progress(s.Result)
	}
	return kept, nil
}
