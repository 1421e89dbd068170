package lsp

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"pawns/driver/internal/cache"
	"pawns/driver/internal/loader"
	"pawns/ir/source"
	"pawns/runtime"
)

// The bundled modules are inside the binary. So that an editor can show them,
// each is copied, read-only, to a folder of its own in the cache.

const cacheKind = "bundled"

func (s *server) copyOfBundled(file *source.File) (string, error) {
	store, err := cache.Open(s.options.CacheDir)
	if err != nil {
		return "", err
	}
	name := path.Base(file.Name)
	folder, err := store.Entry(cacheKind, []string{name, file.Text}, func(dir string) error {
		return os.WriteFile(filepath.Join(dir, name), []byte(file.Text), 0o444)
	})
	return filepath.Join(folder, name), err
}

// importerOfBundled returns, for such a copy, a program that has the real module in it,
// and the name of that module's file. Checked as a root, the copy would not be bundled.
func importerOfBundled(copied string) (root *source.File, name string) {
	base := filepath.Base(copied)
	if _, err := fs.Stat(runtime.Library(), base); err != nil || !strings.HasPrefix(filepath.Base(filepath.Dir(copied)), cacheKind+"-") {
		return nil, ""
	}
	root = source.NewFile("<editor>", "import "+strings.TrimSuffix(base, filepath.Ext(base))+"\n")
	root.Bundled = true // So it looks nowhere else.
	module, err := loader.New(root, nil).Module(base, root)
	if text, unreadable := os.ReadFile(copied); err != nil || unreadable != nil || string(text) != module.Text {
		return nil, ""
	}
	return root, module.Name
}
