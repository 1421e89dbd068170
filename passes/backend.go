package passes

import "cmp"

// Backend is a way to get from Low to a running program. The zero value means [BackendC].
type Backend string

// The back ends that have passes of their own, named as --backend names them.
const (
	BackendC    Backend = "c"
	BackendLLVM Backend = "llvm"
)

// Serves reports whether p is on the route to a back end.
func (p Pass) Serves(backend Backend) bool {
	return p.Backend == "" || p.Backend == cmp.Or(backend, BackendC)
}
