package surface

import "reflect"

// Clone returns a copy of a node that shares no node with it. Source files and
// checked types, which never change, are shared.
func Clone[T any](node T) T {
	unshare(reflect.ValueOf(&node).Elem())
	return node
}

func unshare(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		target := reflect.Indirect(v.Elem())
		if !target.IsValid() || target.Type().PkgPath() != reflect.TypeFor[Span]().PkgPath() {
			return
		}
		fresh := reflect.New(target.Type())
		fresh.Elem().Set(target)
		unshare(fresh.Elem())
		v.Set(fresh)
	case reflect.Slice:
		if v.Len() > 0 {
			v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		}
		for i := range v.Len() {
			unshare(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			unshare(v.Field(i))
		}
	}
}
