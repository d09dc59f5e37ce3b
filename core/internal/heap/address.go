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

// bulkStep is how many bytes a long operation handles between calls to Work.
const bulkStep = 1 << 20

// Copy moves n bytes between places that do not overlap. It returns false if
// it was told to stop part way.
func (h *Heap) Copy(to, from Addr, n int) bool {
	for ; n > bulkStep; n -= bulkStep {
		copy(to.Bytes(bulkStep), from.Bytes(bulkStep))
		to, from = to+bulkStep, from+bulkStep
		if !h.Work(bulkStep / ValueSize) {
			return false
		}
	}
	copy(to.Bytes(n), from.Bytes(n))
	return true
}

// Fill stores v in the n values from a on. It returns false if it was told to
// stop part way.
func (h *Heap) Fill(a Addr, n int, v Value) bool {
	for n > 0 {
		// Copying what is filled already beats a loop, but only in the long run.
		step, seed := min(n, bulkStep/ValueSize), min(n, 64)
		values := a.Values(step)
		for i := range values[:seed] {
			values[i] = v
		}
		for filled := seed; filled < step; {
			filled += copy(values[filled:], values[:min(filled, 2048)])
		}
		a = a.Plus(step)
		if n -= step; n > 0 && !h.Work(step) {
			return false
		}
	}
	return true
}
