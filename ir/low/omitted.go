package low

// ImportOmitted makes a Foreign of each omitted function, so that an emitter can declare it.
func (p *Program) ImportOmitted() {
	imported := map[Value]Value{}
	for _, f := range p.Omitted {
		imported[Symbol{FuncSpace, f.Name}] = Symbol{ForeignSpace, f.Name}
	}
	redirect := func(slot *Value) {
		if foreign := imported[*slot]; foreign != nil {
			*slot = foreign
		}
	}
	for _, data := range p.Data {
		for i := range data.Words {
			redirect(&data.Words[i])
		}
	}
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			b.Operands(redirect)
		}
	}
	p.Foreigns, p.Omitted = append(p.Foreigns, p.Omitted...), nil
}
