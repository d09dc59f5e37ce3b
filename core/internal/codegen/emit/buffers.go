package emit

import "wrenwasm/core/internal/heap"

// These are the twins of heap.Elements' Get and Set. A test of every type
// compares both with JavaScript's typed arrays.

// loadCount leads from a buffer's address to its count.
const loadCount = "i32.load 0 i64.load32_u elements.count"

// elementCode has no instructions for Float16, which is left to Go. A width of
// zero is a float.
var elementCode = [...]struct {
	load, store string
	width       uint8
	isSigned    bool
}{
	heap.Int8:         {"i64.load8_s elements.first", "i32.store8 elements.first", 8, true},
	heap.Uint8:        {"i64.load8_u elements.first", "i32.store8 elements.first", 8, false},
	heap.Uint8Clamped: {"i64.load8_u elements.first", "i32.store8 elements.first", 8, false},
	heap.Int16:        {"i64.load16_s elements.first", "i32.store16 elements.first", 16, true},
	heap.Uint16:       {"i64.load16_u elements.first", "i32.store16 elements.first", 16, false},
	heap.Int32:        {"i64.load32_s elements.first", "i32.store elements.first", 32, true},
	heap.Uint32:       {"i64.load32_u elements.first", "i32.store elements.first", 32, false},
	heap.Float32:      {load: "f32.load elements.first f64.promote_f32", store: "f32.demote_f64 f32.store elements.first"},
	heap.Float64:      {load: "f64.load elements.first", store: "f64.store elements.first"},
}

// bufferInLine is inLine for the methods of buffers.
func (g *Generator) bufferInLine(name string, to, buffer int) func() {
	t, _ := g.vm.ElementTypeOf(g.Fact(buffer).ClassID())
	switch {
	case name == "Buffer.count" || name == "Buffer.length":
		return g.countInLine(to, buffer, loadCount, textWidth)
	case name == "Buffer.iterate(_)":
		return func() { g.iterate(to, buffer, loadCount, false) }
	case elementCode[t].load == "":
	case name == "Buffer.[_]" || name == "Buffer.iteratorValue(_)":
		return func() { g.getFromBuffer(t, to, buffer) }
	case name == "Buffer.[_]=(_)":
		return func() { g.setInBuffer(t, to, buffer) }
	}
	return nil
}

// pushBufferAddress guards the index that follows a buffer, and pushes its
// element's address less elements.first.
func (g *Generator) pushBufferAddress(t heap.ElementType, buffer int) {
	g.guardBelow(buffer+1, buffer, loadCount, textWidth)
	g.verifyIndex(buffer, buffer+1, func(v heap.Value) int { return int(v.Elements().Count) })
	g.pushAddress(buffer)
	g.Emit("i32.load 0")
	g.pushBits(buffer + 1)
	g.Emit("% i32.mul i32.add", heap.ElementTypes[t].Size)
}

func (g *Generator) getFromBuffer(t heap.ElementType, to, buffer int) {
	code := &elementCode[t]
	g.pushBufferAddress(t, buffer)
	if g.Emit(code.load); code.width > 0 {
		g.setWhole(to, code.width)
		g.Fact(to).MayBeNegative = code.isSigned
		return
	}
	// The host can store a NaN that looks like an object.
	g.Emit("tee % f64.const % $ $ f64.eq select", g.scratchFloat, bitsOf(heap.NaN), g.scratchFloat, g.scratchFloat)
	g.setFloat(to)
}

func (g *Generator) setInBuffer(t heap.ElementType, to, buffer int) {
	code, value := &elementCode[t], buffer+2
	isRounded := t == heap.Uint8Clamped && !g.Fact(value).IsIndex(32)
	if code.width > 0 && !isRounded {
		g.guardBits(value)
	} else {
		g.guardNumber(value)
	}
	g.pushBufferAddress(t, buffer)
	switch {
	case isRounded:
		g.pushFloat(value)
		g.Emit("f64.nearest i32.trunc_sat_f64_u")
	case code.width > 0:
		g.pushBits(value)
	default:
		g.pushFloat(value)
	}
	if t == heap.Uint8Clamped {
		g.Emit("tee % 255 $ 255 i32.lt_u select", g.scratch32, g.scratch32)
	}
	g.Emit(code.store)
	g.move(to, value)
}
