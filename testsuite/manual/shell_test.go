package manual

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// example is the program that every page may use without showing it.
const example = "tree.pawns"

// idleProgram takes the place of the bundled benchmarks.
const idleProgram = "idle.pawns"

var errMissingTool = errors.New("a tool is not installed")

// shell runs the commands of one page, in a folder that stands for the reader's checkout.
type shell struct {
	*checkout
	ctx     context.Context
	folder  string
	current string // where cd has led, from the folder
}

func (s *shell) write(name, text string) error {
	path := filepath.Join(s.folder, s.current, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o666)
}

// read prefers a file that the page has made to one of the checkout.
func (s *shell) read(name string) (string, error) {
	text, err := os.ReadFile(filepath.Join(s.folder, s.current, name))
	if err != nil {
		text, err = os.ReadFile(filepath.Join(s.root, name))
	}
	return string(text), err
}

// typeIn runs a command as a page shows it, or its reduced form. It gives all that it prints.
func (s *shell) typeIn(command string, status int) (string, error) {
	command = regexp.MustCompile(`\s+#\s.*`).ReplaceAllString(command, "")
	command = regexp.MustCompile(`\bFILE\b`).ReplaceAllString(command, example)
	program := regexp.MustCompile(`^(\w+=\S* +)*`).ReplaceAllString(command, "")
	switch words := strings.Fields(program); {
	case len(words) == 2 && words[0] == "cd":
		s.current = filepath.Join(s.current, words[1])
		if _, err := s.run("true "+s.current+"/", 0); err != nil {
			return "", fmt.Errorf("%s: %w", command, err)
		}
		return "", nil
	case strings.HasPrefix(program, "go test"):
		return "", s.checkGoTest(words[2:])
	case strings.HasPrefix(program, "go "):
		// In a copy of the tree, Go would compile everything again.
		return s.runIn(s.root, command, status)
	case strings.HasPrefix(program, "pawnsc bench"):
		command = s.quickBench(command)
	}
	return s.run(command, status)
}

// quickBench keeps the flags of a benchmark, but times one run of a small program.
func (s *shell) quickBench(command string) string {
	words := slices.DeleteFunc(strings.Fields(command), func(word string) bool { return slices.Contains(s.benchmarks, word) })
	end := slices.IndexFunc(words, func(word string) bool { return word == ">" || word == "|" })
	if end < 0 {
		end = len(words)
	}
	if !strings.Contains(command, ".pawns") {
		words = slices.Insert(words, end, idleProgram)
	}
	return "CC=" + quickCC + " " + strings.Join(slices.Insert(words, end, "--runs=1"), " ")
}

// run first copies the folders of the checkout that the script names, so that it cannot change the real ones.
func (s *shell) run(script string, status int) (string, error) {
	for _, name := range captures(`(?:^|[\s=])(?:\./)?([a-z]+)/`, script) {
		_, inCheckout := os.Stat(filepath.Join(s.root, name))
		if _, copied := os.Stat(filepath.Join(s.folder, name)); inCheckout == nil && copied != nil {
			if err := os.CopyFS(filepath.Join(s.folder, name), os.DirFS(filepath.Join(s.root, name))); err != nil {
				return "", err
			}
		}
	}
	return s.runIn(s.folder, script, status)
}

func (s *shell) runIn(top, script string, status int) (string, error) {
	const notFound = 127
	ctx, cancel := context.WithTimeout(s.ctx, 2*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "sh", "-ec", script)
	command.Dir, command.WaitDelay = filepath.Join(top, s.current), time.Second
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	// A command that installs a user's files must not reach the real home folder.
	command.Env = append(s.environment(), "PWD="+command.Dir)
	if top == s.folder {
		command.Env = append(command.Env, "HOME="+s.folder, "XDG_CONFIG_HOME=", "XDG_DATA_HOME=")
	}
	output, err := command.CombinedOutput()
	switch got := command.ProcessState.ExitCode(); got {
	case status:
		return string(output), nil
	case notFound:
		return "", fmt.Errorf("%s: %w\n%s", script, errMissingTool, output)
	default:
		return "", fmt.Errorf("%s: status %d, want %d (%v)\n%s", script, got, status, err, output)
	}
}
