package codegen

import (
	"math"
	"math/bits"

	"wrenwasm/core/internal/assembler"
	"wrenwasm/core/internal/heap"
)

// fact is what is known of a register at one point in the code. Registers are
// numbered from the outermost frame. The zero fact is an unknown value that is
// in the frame only.
type fact struct {
	value heap.Value // if isConstant
	// callee is the code of a closure, or zero.
	callee heap.Addr
	// class is the ClassID plus one, or zero.
	class uint32
	// original is one more than the register that this one is a copy of, or
	// zero. A guard on either holds for both.
	original uint16
	// width, if not zero, says that the value is a whole number other than -0,
	// of magnitude below 2^width.
	width         uint8
	mayBeNegative bool
	isConstant    bool
	// isDirty is true if the frame does not have the value.
	isDirty bool
	// forms says which of the register's locals have it.
	forms form
}

// form is a way of holding a value in a local.
type form uint8

const (
	boxed   form = 1 << iota // i64: the Value
	asFloat                  // f64
	asWhole                  // i64
	asTruth                  // i32: 1 for true, 0 for false
)

// maxWidth is the widest whole number that a float64 holds exactly.
const maxWidth = 53

func (f *fact) is(id heap.ClassID) bool { return f.class == uint32(id)+1 }

func (f *fact) mayBe(id heap.ClassID) bool { return f.class == 0 || f.is(id) }

func (f *fact) classID() heap.ClassID { return heap.ClassID(f.class - 1) }

// isSame is ==, for which Go would call a function.
func (f *fact) isSame(g *fact) bool {
	return f.class == g.class && f.forms == g.forms && f.isDirty == g.isDirty && f.width == g.width && f.value == g.value &&
		f.callee == g.callee && f.original == g.original && f.mayBeNegative == g.mayBeNegative && f.isConstant == g.isConstant
}

// isIndex reports whether the value is whole, not negative, and below 2^width.
func (f *fact) isIndex(width uint8) bool { return f.width > 0 && f.width <= width && !f.mayBeNegative }

// bestForm is the form in which a value crosses a label.
func (f *fact) bestForm() form {
	switch {
	case f.width > 0:
		return asWhole
	case f.is(heap.NumID):
		return asFloat
	case f.is(heap.BoolID):
		return asTruth
	}
	return boxed
}

func constantFact(v heap.Value) fact {
	f := fact{value: v, class: uint32(v.ClassID()) + 1, isConstant: true, isDirty: true}
	if n := v.Num(); math.Abs(n) < 1<<maxWidth && heap.Int(int(n)) == v {
		f.width, f.mayBeNegative = uint8(max(bits.Len(uint(math.Abs(n))), 1)), n < 0
	}
	return f
}

// fact returns what is known of a register. Like local, it is kept out of line:
// the generator runs mostly cold, when its size is what costs time.
//
//go:noinline
func (g *generator) fact(r int) *fact {
	if r >= len(g.facts) {
		g.extendFacts(r)
	}
	return &sharedFacts[r]
}

//go:noinline
func (g *generator) extendFacts(last int) {
	for r := len(g.facts); r <= last; r++ {
		sharedFacts[r] = fact{}
	}
	g.facts = g.facts[:last+1]
}

// keep forgets the registers from top on, which are dead.
func (g *generator) keep(top int) {
	if g.newest > top {
		g.newest = 0
	}
	if top >= len(g.facts) {
		return
	}
	if g.facts = g.facts[:top]; g.highestOriginal <= top {
		return
	}
	g.highestOriginal = top
	for r := range g.facts {
		if int(g.facts[r].original) > top {
			g.facts[r].original = 0
		}
	}
}

// local returns the index of the local for one form of a register.
//
//go:noinline
func (g *generator) local(r int, of form) int {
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
func (g *generator) pushBoxed(r int) {
	switch f := g.fact(r); {
	case f.isConstant:
		g.Emit("i64.const %", bitsOf(f.value))
	case f.forms&boxed != 0:
		g.Emit("$", g.local(r, boxed))
	case f.forms&asTruth != 0:
		g.Emit("i64.const false $ i64.extend_i32_u i64.sub", g.local(r, asTruth))
	case f.forms != 0:
		g.pushFloat(r)
		g.Emit("i64.reinterpret_f64")
	default:
		g.Emit("$ i64.load %", fpLocal, r*valueSize)
	}
}

// pushFloat pushes a register as an f64, which is a NaN unless it is a number.
func (g *generator) pushFloat(r int) {
	switch f := g.fact(r); {
	case f.isConstant:
		g.Emit("f64.const %", bitsOf(f.value))
	case f.forms&asFloat != 0:
		g.Emit("$", g.local(r, asFloat))
	case f.forms&asWhole != 0:
		g.Emit("$ f64.convert_i64_s", g.local(r, asWhole))
	case f.forms != 0:
		g.pushBoxed(r)
		g.Emit("f64.reinterpret_i64")
	default:
		g.Emit("$ f64.load %", fpLocal, r*valueSize)
	}
}

// pushWhole pushes a number, truncated, as an i64.
func (g *generator) pushWhole(r int) {
	switch f := g.fact(r); {
	case f.isConstant && f.width > 0:
		g.Emit("i64.const %", int(f.value.Num()))
	case f.forms&asWhole != 0:
		g.Emit("$", g.local(r, asWhole))
	default:
		g.pushFloat(r)
		g.Emit("i64.trunc_sat_f64_s")
	}
}

// pushTruth pushes 0 if a register is false or null, and otherwise 1.
func (g *generator) pushTruth(r int) {
	if g.fact(r).forms&asTruth != 0 {
		g.Emit("$", g.local(r, asTruth))
		return
	}
	g.pushBoxed(r)
	g.Emit("i64.const false i64.lt_u")
}

// knownTruth reports a register's truth, if that is known.
func (g *generator) knownTruth(r int) (truth, isKnown bool) {
	f := g.fact(r)
	if f.isConstant {
		return !f.value.IsFalsy(), true
	}
	return !f.is(heap.NullID), !f.mayBe(heap.BoolID)
}

// pushAddress pushes the address of the object in a register.
func (g *generator) pushAddress(r int) {
	g.pushBoxed(r)
	g.Emit("i32.wrap_i64")
}

// pushIsNot pushes whether a register is not of a class.
func (g *generator) pushIsNot(r int, id heap.ClassID) {
	g.pushBoxed(r)
	if id == heap.NumID {
		g.Emit("i64.const firstTagged i64.ge_u")
	} else {
		g.Emit("i64.const 32 i64.shr_u i32.wrap_i64 % i32.ne", int(id.Tag()))
	}
}

func (g *generator) push(r int, as form) {
	switch as {
	case boxed:
		g.pushBoxed(r)
	case asFloat:
		g.pushFloat(r)
	case asWhole:
		g.pushWhole(r)
	default:
		g.pushTruth(r)
	}
}

// storeValue pops an address, and stores a register at an offset from it.
func (g *generator) storeValue(r, offset int) {
	if f := g.fact(r); f.forms&(asFloat|asWhole) != 0 && f.forms&boxed == 0 {
		g.pushFloat(r)
		g.Emit("f64.store %", offset)
	} else {
		g.pushBoxed(r)
		g.Emit("i64.store %", offset)
	}
}

// store writes a register to the frame, without noting that it has.
func (g *generator) store(r int) {
	g.Emit("$", fpLocal)
	g.storeValue(r, r*valueSize)
}

// flush brings the frame up to date with the registers from first to before end.
func (g *generator) flush(first, end int) {
	stores := 0
	for r := first; r < min(end, len(g.facts)); r++ {
		if g.facts[r].isDirty {
			g.store(r)
			g.facts[r].isDirty = false
			stores++
		}
	}
	g.work += stores / movesPerWork
}

// hold makes sure that a register is in a local of the given form.
func (g *generator) hold(r int, as form) {
	if f := g.fact(r); !f.isConstant && f.forms&as == 0 {
		g.push(r, as)
		g.Emit("set %", g.local(r, as))
		f.forms |= as
	}
}

// load makes sure that a register is in some local.
func (g *generator) load(r int) {
	if f := g.fact(r); f.forms == 0 {
		g.hold(r, f.bestForm())
	}
}

// define gives a register a new value, and pops it if it is held in a local.
func (g *generator) define(r int, f fact) {
	if f.forms != 0 {
		g.Emit("set %", g.local(r, f.forms))
	}
	if f.isDirty = true; g.newest == r+1 {
		g.newest = 0
	}
	*g.fact(r) = f
	g.highestOriginal = max(g.highestOriginal, int(f.original))
	for other := 0; r < g.highestOriginal && other < len(g.facts); other++ {
		if int(g.facts[other].original) == r+1 {
			g.facts[other].original = 0
		}
	}
}

func (g *generator) setUnknown(r int) { g.define(r, fact{forms: boxed}) }

func (g *generator) setFloat(r int) { g.define(r, fact{class: uint32(heap.NumID) + 1, forms: asFloat}) }

func (g *generator) setTruth(r int) {
	g.define(r, fact{class: uint32(heap.BoolID) + 1, forms: asTruth})
}

func (g *generator) setConstant(r int, v heap.Value) { g.define(r, constantFact(v)) }

func (g *generator) setWhole(r int, width uint8) {
	g.define(r, fact{class: uint32(heap.NumID) + 1, width: width, forms: asWhole})
}

// setObject pops an address.
func (g *generator) setObject(r int, id heap.ClassID) {
	g.Emit("i64.extend_i32_u i64.const % i64.or", bitsOf(id.Of(0)))
	g.define(r, fact{class: uint32(id) + 1, forms: boxed})
}

func (g *generator) move(to, from int) {
	if to == from {
		return
	}
	g.load(from)
	f := *g.fact(from)
	if !f.isConstant {
		if best := f.bestForm(); f.forms&best != 0 {
			f.forms = best
		} else {
			f.forms &= -f.forms
		}
		g.push(from, f.forms)
		if f.original == 0 {
			f.original = uint16(from + 1)
		}
	}
	// If from is itself a copy of to, define finds that out of date too.
	g.define(to, f)
}

// learn records something about a register, and about its copies.
func (g *generator) learn(r int, id heap.ClassID, callee heap.Addr) {
	original := g.fact(r).original
	if original == 0 {
		original = uint16(r + 1)
	}
	for other := range g.facts {
		if f := &g.facts[other]; f.original == original || other+1 == int(original) {
			f.class, f.callee = uint32(id)+1, max(f.callee, callee)
		}
	}
}
