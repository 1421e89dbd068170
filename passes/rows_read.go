package passes

func readRows() []Pass { return nil }
