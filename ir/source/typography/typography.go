// Package typography knows the characters that typesetting and word processors put
// in the place of ASCII, and words the messages about them.
package typography

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

// IsInvisible reports whether r is outside ASCII and shows as a space, or not at all.
func IsInvisible(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.White_Space, unicode.Cf, unicode.Variation_Selector)
}

// ASCII returns what r stands for, if that is known: "" for a character to leave out.
func ASCII(r rune) (plain string, known bool) {
	for _, like := range [...]struct{ characters, plain string }{
		{"−‐‑‒–—―", "-"}, {"‘’‚‛′´ʼ", "'"}, {"“”„‟″«»", `"`},
		{"→⟶⇒⟹↦", "->"}, {"∷", "::"}, {"≔", ":="}, {"≤⩽≦", "<="}, {"≥⩾≧", ">="}, {"≠", "/="}, {"≡", "=="},
		{"∧", "&&"}, {"∨", "||"}, {"λ∖", `\`}, {"∗×⋆✱", "*"}, {"÷∕⁄", "/"}, {"∣│¦", "|"}, {"ˆ", "^"}, {"∶", ":"},
		{"ß", "ss"}, {"æ", "ae"}, {"ø", "o"}, {"ł", "l"}, {"ı", "i"},
	} {
		if strings.ContainsRune(like.characters, r) {
			return like.plain, true
		}
	}
	if unicode.IsSpace(r) {
		return " ", true
	} else if IsInvisible(r) {
		return "", true
	}
	// Ligatures, accented letters, and wide or mathematical forms all decompose.
	for _, part := range norm.NFKD.String(string(r)) {
		if part < utf8.RuneSelf && unicode.IsPrint(part) {
			plain += string(part)
		} else if !unicode.Is(unicode.Mn, part) {
			return "", false
		}
	}
	return plain, plain != "" || unicode.IsMark(r)
}

// IsVariant reports whether r is another form of some ASCII, as ﬁ is and é is not.
func IsVariant(r rune) bool {
	return r >= utf8.RuneSelf && !strings.ContainsFunc(norm.NFKC.String(string(r)), isWide)
}

func isWide(r rune) bool { return r >= utf8.RuneSelf }

// Plain returns text with [ASCII] for the other characters, and x where there is none.
func Plain(text string) string {
	if !strings.ContainsFunc(text, isWide) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if !isWide(r) {
			b.WriteRune(r)
		} else if plain, known := ASCII(r); known {
			b.WriteString(plain)
		} else {
			b.WriteByte('x')
		}
	}
	return b.String()
}

// Name returns the code point and name of r, after r itself if that can be seen.
func Name(r rune) string {
	name := fmt.Sprintf("%U", r)
	if words := runenames.Name(r); words != "" && words[0] != '<' {
		name += " " + words
	}
	if !unicode.IsPrint(r) || unicode.IsMark(r) {
		return name
	}
	return fmt.Sprintf("`%c` (%s)", r, name)
}

// Unexpected says that the character that starts text has no place in code, and what to write.
func Unexpected(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("unexpected byte 0x%02x, which is not UTF-8%s; outside comments, write ASCII or save the file as UTF-8", text[0], inWindows(text[0]))
	case r == 0x1b:
		return "unexpected character U+001B ESCAPE; delete it, with the colour code that it starts"
	case !isWide(r):
		return fmt.Sprintf("unexpected character %q (%U)", r, r)
	}
	return "unexpected character " + Name(r) + advice(r)
}

func advice(r rune) string {
	switch plain, known := ASCII(r); {
	case !known && unicode.IsLetter(r):
		return "; a name is made of ASCII letters, digits and `_`"
	case !known:
		return "; outside comments and strings, write ASCII"
	case plain == "":
		return "; delete it"
	case plain == " ":
		return "; write an ordinary space"
	case r == '–' || r == '—':
		return "; write `-`, or `--` if it stands for two"
	case r == '‘':
		return "; write `'`, or a backquote if it stands for one"
	default:
		return "; write `" + plain + "`"
	}
}

// InLiteral returns an error for the first byte of a literal's text that is not UTF-8.
// What it means depends on a code page, which the file does not name.
func InLiteral(text string) error {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(r)) {
			return fmt.Errorf("this literal has the byte 0x%02x, which is not UTF-8%s; save the file as UTF-8, or use an escape", text[i], inWindows(text[i]))
		}
	}
	return nil
}

// Unclosed returns the error for a literal that starts line, and has no closing quote.
func Unclosed(line string) error {
	for _, r := range line {
		if plain, _ := ASCII(r); isWide(r) && plain == line[:1] {
			return fmt.Errorf("the closing %s is missing; write it for %s", plain, Name(r))
		}
	}
	return fmt.Errorf("the closing %c is missing", line[0])
}

func inWindows(c byte) string {
	if r := charmap.Windows1252.DecodeByte(c); r != utf8.RuneError {
		return " (in Windows-1252 it is " + Name(r) + ")"
	}
	return ""
}
