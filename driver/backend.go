package driver

// Backend is a way to get from Low to a running program. The zero value means [BackendC].
type Backend string

// The back ends, named as --backend names them.
const (
	BackendC      Backend = "c"
	BackendLLVM   Backend = "llvm"
	BackendInterp Backend = "interp" // the reference interpreter, which makes no executable
)
