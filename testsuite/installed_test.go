package testsuite

import (
	"fmt"
	"os"
	"os/exec"
)

// isInstalled answers the script conditions [gdb] and [libgc]. In CI both hold,
// so that a script fails where it would otherwise skip.
func isInstalled(name string) (bool, error) {
	probe, known := map[string][]string{
		"gdb":   {"gdb", "--version"},
		"libgc": {"cc", "-E", "-include", "gc/gc.h", "-xc", os.DevNull},
	}[name]
	if !known {
		return false, fmt.Errorf("unknown condition %q", name)
	}
	return os.Getenv("CI") == "true" || exec.Command(probe[0], probe[1:]...).Run() == nil, nil
}
