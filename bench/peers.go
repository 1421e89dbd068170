package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// peer is a compiler of another language.
type peer struct {
	name    string
	file    string   // what a twin is called while it is compiled
	command []string // lacks only -o
	version string
}

func peers() []peer {
	return []peer{
		{name: "gcc", file: "main.c", command: []string{"gcc", "-O2", "main.c", "-lm"}},
		{name: "ocaml", file: "main.ml", command: []string{"ocamlopt", "-O3", "main.ml"}},
		{name: "ghc", file: "Main.hs", command: []string{"ghc", "-O2", "-v0", "Main.hs"}},
	}
}

// isRival reports whether a peer is one of the functional languages, the faster of which is the mark to beat.
func isRival(name string) bool { return name == "ocaml" || name == "ghc" }

func (s *session) findPeers(ctx context.Context) {
	for _, peer := range peers() {
		said, err := groupCommand(ctx, peer.command[0], "--version").Output()
		if err != nil {
			s.report.note("the peer %s is skipped: %v", peer.name, err)
			continue
		}
		peer.version, _, _ = strings.Cut(string(said), "\n")
		s.peers, s.report.Configs = append(s.peers, peer), append(s.report.Configs, peer.name)
		s.report.PeerVersions[peer.name] = peer.version
	}
}

// The files of a stored build.
const (
	executableFile  = "program"
	compileTimeFile = "compile-time"
)

func (s *session) buildTwin(ctx context.Context, e *entry, peer peer) error {
	e.Peer = true
	dir, err := s.compile(ctx, peer, e.program.Twins[peer.name])
	if err != nil {
		e.Failure = "does not build: " + err.Error()
		return nil
	}
	e.command = []string{filepath.Join(dir, executableFile)}
	e.CodeBytes = codeSize(e.command[0])
	recorded, err := os.ReadFile(filepath.Join(dir, compileTimeFile))
	if err == nil {
		_, err = fmt.Sscan(string(recorded), &e.ToolSeconds)
	}
	return err
}

// compile returns the folder of a stored build of one source file.
func (s *session) compile(ctx context.Context, peer peer, text []byte) (string, error) {
	return s.stored("peer", slices.Concat(peer.command, []string{peer.version, string(text)}), func(dir string) error {
		scratch, err := os.MkdirTemp(s.dir, "compile")
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(scratch, peer.file), text, 0o666); err != nil {
			return err
		}
		command := groupCommand(ctx, slices.Concat(peer.command, []string{"-o", filepath.Join(dir, executableFile)})...)
		command.Dir, command.Env = scratch, append(os.Environ(), "TMPDIR="+scratch)
		start := time.Now()
		if said, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%s failed (%w)\n%s", peer.command[0], err, strings.TrimSpace(string(said)))
		}
		return os.WriteFile(filepath.Join(dir, compileTimeFile), fmt.Append(nil, time.Since(start).Seconds()), 0o666)
	})
}
