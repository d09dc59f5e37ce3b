// Package entropy gives numbers that differ from run to run.
//
// In WebAssembly, math/rand does not: the module starts from a snapshot, which
// holds the state of Go's generator.
package entropy

// Uint64 returns a random number. It is meant for seeds, and may be slow.
func Uint64() uint64 { return read() }
