package passes

func typeRows() []Pass { return nil }
