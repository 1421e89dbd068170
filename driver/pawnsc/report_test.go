package main

import (
	"os"
	"testing"
)

func TestColourIsForTerminals(t *testing.T) {
	device, err := os.Open(os.DevNull) // a character device, as a terminal is
	if err != nil {
		t.Fatal(err)
	}
	defer device.Close()
	file, err := os.Create(t.TempDir() + "/log")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()

	for _, c := range []struct {
		stream         *os.File
		noColour, term string
		want           bool
	}{{device, "", "xterm", true}, {device, "1", "xterm", false}, {device, "", "dumb", false}, {file, "", "xterm", false}} {
		t.Setenv("NO_COLOR", c.noColour)
		t.Setenv("TERM", c.term)
		if got := isColourful(c.stream); got != c.want {
			t.Errorf("%s with NO_COLOR=%q TERM=%q: colour is %v", c.stream.Name(), c.noColour, c.term, got)
		}
	}
}
