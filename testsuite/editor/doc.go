// Package editor tests `pawnsc lsp` as editors use it: over the standard streams of
// the binary, and from Neovim with the plug-in in docs/editors.
package editor
