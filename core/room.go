package core

import "wrenwasm/core/internal/heap"

// HasRoom reports whether Go's own heap can take so many more bytes. In
// WebAssembly, Go dies when the engine refuses it memory, so a host asks this
// before it makes a large buffer, and now and then as it makes garbage.
// Elsewhere, and without the build tag sharedbreak, the answer is always yes.
func HasRoom(bytes int) bool { return heap.GoHasRoom(bytes) }
