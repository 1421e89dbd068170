package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io/fs"
	"maps"
	"slices"

	"pawns/driver/internal/report"
	"pawns/ir/source"
)

//go:embed assets
var assets embed.FS

// HTML returns the page. failure is a fault of the compiler, or "".
func (r *Recorder) HTML(diagnostics []*source.Diagnostic, failure string) ([]byte, error) {
	m := r.model
	m.Failure, m.Sources = failure, r.sources()
	m.Sections, m.Globals = r.Sections, slices.Sorted(maps.Keys(r.globals))
	for _, d := range diagnostics {
		m.Diagnostics = append(m.Diagnostics, diagnostic{report.ObjectOf(d), report.Text(d, false)})
	}
	// Marshal escapes <, so no text of the program can end its element or start a comment.
	data, err := json.Marshal(m)
	if err != nil {
		return nil, err
	}
	style, script := joined("assets/*.css"), "'use strict';\n"+joined("assets/*.js")+"start();\n"
	policy := fmt.Sprintf("default-src 'none'; script-src '%s'; style-src '%s'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'",
		hash(script), hash(style))
	return fmt.Appendf(nil, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s: the passes of pawnsc</title>
<style>%s</style>
</head>
<body>
%s<script type="application/json" id="model">%s</script>
<script>%s</script>
</body>
</html>
`, policy, html.EscapeString(m.File), style, joined("assets/body.html"), data, script), nil
}

// joined returns the assets that match a pattern, with the line ends that a browser hashes.
func joined(pattern string) string {
	var all []byte
	names, _ := fs.Glob(assets, pattern) // Embedded files cannot fail to be read.
	for _, name := range names {
		text, _ := assets.ReadFile(name)
		all = append(all, bytes.ReplaceAll(text, []byte("\r"), nil)...)
	}
	return string(all)
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
