package heap

import "unsafe"

// Addr is an address in the heap's pages. Zero is no address.
type Addr uint32

// ValueSize is the size of a Value in bytes.
const ValueSize = 8

// Slot returns the value stored at a.
func (a Addr) Slot() *Value { return (*Value)(a.Pointer()) }

// Values returns the n values from a on.
func (a Addr) Values(n int) []Value { return (*[1 << 29]Value)(a.Pointer())[:n:n] }

// Bytes returns the n bytes from a on.
func (a Addr) Bytes(n int) []byte { return (*[1 << 32]byte)(a.Pointer())[:n:n] }

// Plus returns the address n values further on.
func (a Addr) Plus(n int) Addr { return a + Addr(n*ValueSize) }

// AddrOf is the inverse of Pointer.
func AddrOf(p unsafe.Pointer) Addr { return Addr(uintptr(p) - origin()) }
