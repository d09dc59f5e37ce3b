package entropy

import "unsafe"

//go:wasmimport wasi_snapshot_preview1 random_get
//go:noescape
func randomGet(buffer unsafe.Pointer, length uint32) (errno uint32)

func read() (n uint64) {
	randomGet(unsafe.Pointer(&n), uint32(unsafe.Sizeof(n)))
	return n
}
