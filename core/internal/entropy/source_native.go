//go:build !wasm

package entropy

import "math/rand/v2"

func read() uint32 { return rand.Uint32() }
