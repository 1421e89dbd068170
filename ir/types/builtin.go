package types

// The built-in data types, which every program shares and none may change.
// Ref and Array have one constructor each, for paths and conditions to name:
// the field of Array_ stands for all the elements.
var (
	Int    = &DataType{Name: "Int"}
	String = &DataType{Name: "String"}
	World  = &DataType{Name: "World"} // what io points at
	Unit   = builtin("()", 0, func(d *DataType, _ []Type) { d.Add("()") })
	Bool   = builtin("Bool", 0, func(d *DataType, _ []Type) { d.Add("False"); d.Add("True") })
	Ref    = builtin("Ref", 1, func(d *DataType, v []Type) { d.Add("Ref", v[0]) })
	Array  = builtin("Array", 1, func(d *DataType, v []Type) { d.Add("Array_", v[0]) })
	List   = builtin("List", 1, func(d *DataType, v []Type) { d.Add("Nil"); d.Add("Cons", v[0], d.Of(v...)) })
	Maybe  = builtin("Maybe", 1, func(d *DataType, v []Type) { d.Add("Nothing"); d.Add("Just", v[0]) })
	Either = builtin("Either", 2, func(d *DataType, v []Type) { d.Add("Left", v[0]); d.Add("Right", v[1]) })
	Pair   = builtin("Pair", 2, func(d *DataType, v []Type) { d.Add("Pair", v[0], v[1]) })
)

// Builtins lists the built-in data types.
func Builtins() []*DataType {
	return []*DataType{Int, String, World, Unit, Bool, Ref, Array, List, Maybe, Either, Pair}
}

func builtin(name string, arity int, addConstructors func(*DataType, []Type)) *DataType {
	d := &DataType{Name: name}
	var params []Type
	for _, param := range []*Var{{"a"}, {"b"}}[:arity] {
		d.Params = append(d.Params, param)
		params = append(params, param)
	}
	addConstructors(d, params)
	return d
}
