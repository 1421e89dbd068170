package main

import (
	"errors"
	"os"
	"strings"
	"testing"

	"pawns/driver"
)

func TestAFaultIsNamedAndExitsWith3(t *testing.T) {
	log, err := os.Create(t.TempDir() + "/stderr")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	stderr := os.Stderr
	os.Stderr = log
	status := finish(&driver.Fault{Pass: "inline", Function: "insert", Err: errors.New("broken")})
	os.Stderr = stderr
	text, _ := os.ReadFile(log.Name())
	if status != 3 || !strings.HasPrefix(string(text), "pawnsc: internal error in pass inline, in function insert: broken\n") {
		t.Errorf("got status %d and %q", status, text)
	}
}
