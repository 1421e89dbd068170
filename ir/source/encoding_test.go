package source

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

func TestDecode(t *testing.T) {
	const text = "f x = x -- é 日本 😀\n\ng = 1\n"
	encoders := map[string]func(string) (string, error){
		"UTF-8":    func(text string) (string, error) { return text, nil },
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String,
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String,
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewEncoder().String,
		"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewEncoder().String,
	}
	for name, encode := range encoders {
		for _, form := range []string{
			text, "\uFEFF" + text, "\uFEFF\uFEFF" + text, text + "\x1a", text + "\x1a\r\n",
			strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), "\uFEFF" + strings.Replace(text, "\n\n", "\r\n\r", 1),
		} {
			saved, _ := encode(form)
			f := Decode("a", []byte(saved))
			if f.Text != text || f.CheckText() != nil {
				t.Fatalf("%s %q reads as %q", name, form, f.Text)
			}
			want, _ := encode(strings.Replace(form, "g =", "g !=", 1))
			if got := f.Encode(strings.Replace(text, "g =", "g !=", 1)); string(got) != want {
				t.Errorf("%s %q is saved as %q", name, form, got)
			}
			before, _ := encode(form[:strings.Index(form, "1")])
			if pos := f.At(strings.Index(text, "1")); pos.String() != "a:3:5" || pos.SavedOffset() != len(before) {
				t.Errorf("%s %q: the 1 is at %s, after %d bytes", name, form, pos, pos.SavedOffset())
			}
		}
	}
}

func TestEncodeUndoesDecode(t *testing.T) {
	pieces := []string{"a", "a\x00", "\x00", "\r", "\n", "\r\x00", "\n\x00", "\x1a", "\xff\xfe", "\xfe\xff", "\uFEFF", "\xe9", "\x3d\xd8", "\x00\xde"}
	rapid.Check(t, func(t *rapid.T) {
		data := []byte(strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "pieces"), ""))
		if f := Decode("a", data); !bytes.Equal(f.Encode(f.Text), data) || strings.Contains(f.Text, "\r") {
			t.Fatalf("%q reads as %q, and is saved as %q", data, f.Text, f.Encode(f.Text))
		}
	})
}

func TestLinesKeepTheirEnds(t *testing.T) {
	for _, c := range []struct{ saved, text, want string }{
		{"a\r\nb", "a\n\nb\n", "a\r\n\r\nb\r\n"},
		{"a\r\nb=1\n\r\n\r\nc\r\n", "new\na\nb = 1\nc\n", "new\r\na\r\nb = 1\nc\r\n"},
		{"a\rb\nc\n", "a\n\nb\nc\n", "a\r\rb\nc\n"},
	} {
		if got := NewFile("a", c.saved).Restore(c.text); got != c.want {
			t.Errorf("%q after %q is %q, want %q", c.text, c.saved, got, c.want)
		}
	}
}

func TestCheckText(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x02\x01\x00\x00\x00\x00": "not a text file",
		"\xff\xfea\x00b":                  "damaged",
		"\xff\xfea\x00\x3d\xd8b\x00":      "damaged",
	} {
		if fault := Decode("a", []byte(data)).CheckText(); fault == nil || !strings.Contains(fault.Message, want) {
			t.Errorf("%q: got %v, want %q", data, fault, want)
		}
	}
}
