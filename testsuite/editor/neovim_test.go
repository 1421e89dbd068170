package editor

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// TestNeovim sets Neovim up with the lines in docs/editors.md, and has it run testdata/session.lua.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	t.Parallel()
	dependOnServer(t)
	c := &client{T: t, folder: filepath.Join(t.TempDir(), "my files"), texts: map[string]string{}}
	root, err := filepath.Abs("../..")
	c.must(err)
	page, err := os.ReadFile("../../docs/editors.md")
	c.must(err)
	session, err := os.ReadFile("testdata/session.lua")
	c.must(err)
	setUp := regexp.MustCompile("(?s)```lua\n(.*?)```").FindSubmatch(page)[1]
	c.save("init.lua", strings.ReplaceAll(string(setUp), "/path/to/pawns", root))
	c.save("session.lua", string(session))
	c.save("bump.pawns", strings.ReplaceAll("import shapes\n"+bumping+"pre  =  area 'x' {- a {- b -} c -}\n", "\n", "\r\n"))
	c.save("shapes.pns", "% Shapes.\n\narea :: int -> int sharing area(n) = r pre nosharing post nosharing.\narea(n) = n * 0'%.\n")

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	nvim := exec.CommandContext(ctx, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "bump.pawns", "-c", "luafile session.lua")
	nvim.Dir, nvim.Env = c.folder, os.Environ()
	for _, kind := range []string{"CONFIG", "DATA", "CACHE", "STATE"} {
		nvim.Env = append(nvim.Env, "XDG_"+kind+"_HOME="+c.folder)
	}
	if output, err := nvim.CombinedOutput(); err != nil || !strings.Contains(string(output), "the session passed") {
		t.Errorf("%v\n%s", err, output)
	}
}
