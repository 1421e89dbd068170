package types

import "encoding/binary"

// Key is the structure of a type, for use in a map. Two types have one Key exactly when they
// are [Equal]. Their text will not do, since the classic notation can give a data type any name.
type Key string

// In a key, a name starts with its length plus firstLength.
const (
	arrowTag = iota
	variableTag
	firstLength
)

// KeyOf returns the key of t.
func KeyOf(t Type) Key { return Key(appendKey(make([]byte, 0, 32), t)) }

func appendKey(key []byte, t Type) []byte {
	switch t := t.(type) {
	case *Var:
		//rule:skip a type is known by its text
		key = append(key, variableTag)
		key = appendName(key, t.Name)
	case *Data:
		key = appendName(key, t.Decl.Name)
		for _, arg := range t.Args {
			key = appendKey(key, arg)
		}
	case *Arrow:
		key = appendKey(appendKey(append(key, arrowTag), t.Param), t.Result)
	}
	return key
}

func appendName(key []byte, name string) []byte {
	return append(binary.AppendUvarint(key, uint64(firstLength+len(name))), name...)
}
