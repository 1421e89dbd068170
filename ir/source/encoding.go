package source

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// encoding is a Unicode encoding. The zero encoding is UTF-8.
type encoding struct {
	unit  int // bytes in a code unit, if more than one
	order interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}
}

// Decode reads a file as it was saved: in UTF-8, UTF-16 or UTF-32, and otherwise as
// [NewFile] takes it. It guesses no code page: a byte that is not UTF-8 stays in Text.
func Decode(name string, data []byte) *File {
	// The mark of UTF-32LE starts with that of UTF-16LE.
	for _, e := range []encoding{{4, binary.LittleEndian}, {4, binary.BigEndian}, {2, binary.LittleEndian}, {2, binary.BigEndian}} {
		if !e.isLikely(data) {
			continue
		}
		// A DOS tool appends its Ctrl-Z as one byte, whatever the encoding.
		whole, stray := data[:len(data)-len(data)%e.unit], data[len(data)-len(data)%e.unit:]
		if text := e.decode(whole); bytes.Equal(e.encode(text), whole) && len(bytes.Trim(stray, ctrlZ)) == 0 {
			f := NewFile(name, text)
			f.saved.encoding, f.saved.stray = e, string(stray)
			return f
		}
	}
	return NewFile(name, string(data))
}

// isLikely reports whether data starts with e's byte-order mark, or with much of ASCII as e spells it.
func (e encoding) isLikely(data []byte) bool {
	if bytes.HasPrefix(data, e.encode(byteOrderMark)) {
		return true
	}
	const sampled = 4096
	units := e.units(data[:min(len(data), sampled)])
	ascii := 0
	for _, unit := range units {
		if '\t' <= unit && unit < utf8.RuneSelf {
			ascii++
		}
	}
	return 4*ascii > len(units) && !slices.Contains(units, 0)
}

func (e encoding) units(data []byte) (units []rune) {
	for ; len(data) >= e.unit; data = data[e.unit:] {
		if e.unit == 2 {
			units = append(units, rune(e.order.Uint16(data)))
		} else {
			units = append(units, rune(e.order.Uint32(data)))
		}
	}
	return units
}

func (e encoding) decode(data []byte) string {
	var text []byte
	for units := e.units(data); len(units) > 0; units = units[1:] {
		r := units[0]
		if utf16.IsSurrogate(r) && len(units) > 1 {
			r, units = utf16.DecodeRune(r, units[1]), units[1:]
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}

func (e encoding) encode(text string) (data []byte) {
	switch e.unit {
	case 2:
		for _, unit := range utf16.Encode([]rune(text)) {
			data = e.order.AppendUint16(data, unit)
		}
	case 4:
		for _, r := range text {
			data = e.order.AppendUint32(data, uint32(r))
		}
	default:
		data = []byte(text)
	}
	return data
}
