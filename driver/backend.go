package driver

import "pawns/passes"

// Backend is a way to get from Low to a running program. The zero value means [BackendC].
type Backend = passes.Backend

// The back ends, named as --backend names them.
const (
	BackendC              = passes.BackendC
	BackendLLVM           = passes.BackendLLVM
	BackendInterp Backend = "interp" // the reference interpreter, which makes no executable
)
