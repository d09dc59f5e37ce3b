package emit

import (
	"math/bits"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
)

const valueSize = heap.ValueSize

// bitsOf returns a value as an argument for Emit.
func bitsOf(v heap.Value) int { return int(v) }

// local returns the index of the local for one form of a register.
//
//go:noinline
func (g *Generator) local(r int, of analysis.Form) int {
	for len(g.locals) <= r {
		g.locals = append(g.locals, [4]int{})
	}
	kind := bits.TrailingZeros8(uint8(of))
	if g.locals[r][kind] == 0 {
		g.locals[r][kind] = g.NewLocal([...]assembler.Type{assembler.I64, assembler.F64, assembler.I64, assembler.I32}[kind])
	}
	return g.locals[r][kind]
}

// The push methods change nothing that is known, so they can stand in one arm
// of an if.

// pushBoxed pushes a register as a Value.
func (g *Generator) pushBoxed(r int) {
	switch f := g.Fact(r); {
	case f.IsConstant:
		g.Emit("i64.const %", bitsOf(f.Value))
	case f.Forms&analysis.Boxed != 0:
		g.Emit("$", g.local(r, analysis.Boxed))
	case f.Forms&analysis.AsTruth != 0:
		g.Emit("i64.const false $ i64.extend_i32_u i64.sub", g.local(r, analysis.AsTruth))
	case f.Forms != 0:
		g.pushFloat(r)
		g.Emit("i64.reinterpret_f64")
	default:
		g.Emit("$ i64.load %", fpLocal, r*valueSize)
	}
}

// pushFloat pushes a register as an f64, which is a NaN unless it is a number.
func (g *Generator) pushFloat(r int) {
	switch f := g.Fact(r); {
	case f.IsConstant:
		g.Emit("f64.const %", bitsOf(f.Value))
	case f.Forms&analysis.AsFloat != 0:
		g.Emit("$", g.local(r, analysis.AsFloat))
	case f.Forms&analysis.AsWhole != 0:
		g.Emit("$ f64.convert_i64_s", g.local(r, analysis.AsWhole))
	case f.Forms != 0:
		g.pushBoxed(r)
		g.Emit("f64.reinterpret_i64")
	default:
		g.Emit("$ f64.load %", fpLocal, r*valueSize)
	}
}

// pushWhole pushes a number, truncated, as an i64.
func (g *Generator) pushWhole(r int) {
	switch f := g.Fact(r); {
	case f.IsConstant && f.Width > 0:
		g.Emit("i64.const %", int(f.Value.Num()))
	case f.Forms&analysis.AsWhole != 0:
		g.Emit("$", g.local(r, analysis.AsWhole))
	default:
		g.pushFloat(r)
		g.Emit("i64.trunc_sat_f64_s")
	}
}

// pushTruth pushes 0 if a register is false or null, and otherwise 1.
func (g *Generator) pushTruth(r int) {
	if g.Fact(r).Forms&analysis.AsTruth != 0 {
		g.Emit("$", g.local(r, analysis.AsTruth))
		return
	}
	g.pushBoxed(r)
	g.Emit("i64.const false i64.lt_u")
}

// pushAddress pushes the address of the object in a register.
func (g *Generator) pushAddress(r int) {
	g.pushBoxed(r)
	g.Emit("i32.wrap_i64")
}

// pushIsNot pushes whether a register is not of a class.
func (g *Generator) pushIsNot(r int, id heap.ClassID) {
	g.pushBoxed(r)
	if id == heap.NumID {
		g.Emit("i64.const firstTagged i64.ge_u")
	} else {
		g.Emit("i64.const 32 i64.shr_u i32.wrap_i64 % i32.ne", int(id.Tag()))
	}
}

func (g *Generator) push(r int, as analysis.Form) {
	switch as {
	case analysis.Boxed:
		g.pushBoxed(r)
	case analysis.AsFloat:
		g.pushFloat(r)
	case analysis.AsWhole:
		g.pushWhole(r)
	default:
		g.pushTruth(r)
	}
}

// storeValue pops an address, and stores a register at an offset from it.
func (g *Generator) storeValue(r, offset int) {
	if f := g.Fact(r); f.Forms&(analysis.AsFloat|analysis.AsWhole) != 0 && f.Forms&analysis.Boxed == 0 {
		g.pushFloat(r)
		g.Emit("f64.store %", offset)
	} else {
		g.pushBoxed(r)
		g.Emit("i64.store %", offset)
	}
}

// store writes a register to the frame, without noting that it has.
func (g *Generator) store(r int) {
	g.Emit("$", fpLocal)
	g.storeValue(r, r*valueSize)
}

// flush brings the frame up to date with the registers from first to before end.
func (g *Generator) flush(first, end int) {
	stores := 0
	for r := first; r < min(end, len(g.Facts)); r++ {
		if g.Facts[r].IsDirty {
			g.store(r)
			g.Facts[r].IsDirty = false
			stores++
		}
	}
	g.work += stores / movesPerWork
}

// hold makes sure that a register is in a local of the given form.
func (g *Generator) hold(r int, as analysis.Form) {
	if f := g.Fact(r); !f.IsConstant && f.Forms&as == 0 {
		g.push(r, as)
		g.Emit("set %", g.local(r, as))
		f.Forms |= as
	}
}

// load makes sure that a register is in some local.
func (g *Generator) load(r int) {
	if f := g.Fact(r); f.Forms == 0 {
		g.hold(r, f.BestForm())
	}
}

// define gives a register a new value, and pops it if it is held in a local.
func (g *Generator) define(r int, f analysis.Fact) {
	if f.Forms != 0 {
		g.Emit("set %", g.local(r, f.Forms))
	}
	g.Set(r, f)
}

func (g *Generator) setUnknown(r int) { g.define(r, analysis.Fact{Forms: analysis.Boxed}) }

func (g *Generator) setFloat(r int) {
	g.define(r, analysis.Fact{Class: uint32(heap.NumID) + 1, Forms: analysis.AsFloat})
}

func (g *Generator) setTruth(r int) {
	g.define(r, analysis.Fact{Class: uint32(heap.BoolID) + 1, Forms: analysis.AsTruth})
}

func (g *Generator) setConstant(r int, v heap.Value) { g.define(r, analysis.Constant(v)) }

func (g *Generator) setWhole(r int, width uint8) {
	g.define(r, analysis.Fact{Class: uint32(heap.NumID) + 1, Width: width, Forms: analysis.AsWhole})
}

// setObject pops an address.
func (g *Generator) setObject(r int, id heap.ClassID) {
	g.Emit("i64.extend_i32_u i64.const % i64.or", bitsOf(id.Of(0)))
	g.define(r, analysis.Fact{Class: uint32(id) + 1, Forms: analysis.Boxed})
}

func (g *Generator) move(to, from int) {
	if to == from {
		return
	}
	g.load(from)
	f := *g.Fact(from)
	if !f.IsConstant {
		if best := f.BestForm(); f.Forms&best != 0 {
			f.Forms = best
		} else {
			f.Forms &= -f.Forms
		}
		g.push(from, f.Forms)
		if f.Original == 0 {
			f.Original = uint16(from + 1)
		}
	}
	// If from is itself a copy of to, define finds that out of date too.
	g.define(to, f)
}
