package passes

func analyseRows() []Pass { return nil }

type analysed struct{}
