package driver

import (
	"errors"
	"fmt"
	"runtime/debug"

	"pawns/ir/source"
	"pawns/passes"
)

// ErrClassic says that a file is in the classic notation, which has no standard layout.
var ErrClassic = errors.New("the file is in the classic notation")

// Format returns the text of a file in the standard layout; [source.File.Encode] makes it ready to save.
// The file need only parse: if it does not, the error is [ErrRejected] and the diagnostics say why.
// Other errors are [ErrClassic], and a [*Fault] rather than a text with another tree or other comments.
func Format(file *source.File) (text string, diagnostics []*source.Diagnostic, err error) {
	parsed, err := New(Options{}).run(file, 1)
	if file.Notation == source.Classic {
		return "", nil, ErrClassic
	} else if err != nil {
		return "", parsed.Diagnostics, err
	}
	modules := parsed.Unit.Surface.Modules
	err = formatting(func() (err error) {
		text, err = passes.Format(modules[len(modules)-1])
		return err
	})
	return text, nil, err
}

// formatting makes a fault of any error or panic in the formatter.
func formatting(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Fault{Pass: "fmt", Err: fmt.Errorf("%v", cause), Stack: debug.Stack()}
		}
	}()
	if err := run(); err != nil {
		return &Fault{Pass: "fmt", Err: err}
	}
	return nil
}
