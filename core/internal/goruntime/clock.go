// Package goruntime holds all that the VM takes from inside Go's runtime. No other package may link to that.
//
// Its twin in the build is wasm/buildtools/gomirror, which explains the mirror comments, and whose tests compare
// them and each linked name with the toolchain's source.
package goruntime

import _ "unsafe" // for go:linkname

// Nanotime reads a steady clock. The time package would add too much to the WebAssembly module.
//
//go:linkname Nanotime runtime.nanotime
func Nanotime() int64
