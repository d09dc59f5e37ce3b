//go:build !wasm

package entropy

import "math/rand/v2"

func read() uint64 { return rand.Uint64() }
