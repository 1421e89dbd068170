package passes

func backRows() []Pass { return nil }

type lowered struct{}
