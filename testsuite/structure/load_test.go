package structure

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

const root = "../.."

var load = sync.OnceValues(func() ([]*packages.Package, error) {
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.LoadSyntax}, "./...")
	for _, p := range loaded {
		for _, fault := range p.Errors {
			err = errors.Join(err, fault)
		}
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return strings.Compare(a.PkgPath, b.PkgPath) })
	return loaded, err
})

// allPackages returns the packages of the module, without their tests.
func allPackages(t *testing.T) []*packages.Package {
	t.Helper()
	loaded, err := load()
	if err != nil || len(loaded) == 0 {
		t.Fatalf("loaded %d packages: %v", len(loaded), err)
	}
	return loaded
}

// publicPackages returns those that another module can import.
func publicPackages(t *testing.T) []*packages.Package {
	t.Helper()
	return slices.DeleteFunc(slices.Clone(allPackages(t)), func(p *packages.Package) bool {
		return p.Name == "main" || isInternal(p.PkgPath)
	})
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// folder returns the top-level folder of a package, or "" for one of another module.
func folder(path string) string {
	if parts := strings.Split(path, "/"); parts[0] == "pawns" && len(parts) > 1 {
		return parts[1]
	}
	return ""
}
