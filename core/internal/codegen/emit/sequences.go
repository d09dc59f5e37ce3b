package emit

import (
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// elementWidth bounds the index of any list or map, and textWidth of any string.
const elementWidth, textWidth = 28, 31

// guardBelow checks that index is below a count that load reads from object.
func (g *Generator) guardBelow(index, object int, load string, width uint8) {
	g.load(object)
	g.guardIndex(index, width, func() {
		g.pushAddress(object)
		g.Emit(load)
	})
}

func (g *Generator) pushElementAddress(list, index int) {
	g.verifyIndex(list, index, listCount)
	g.pushAddress(list)
	g.Emit("i32.load list.data")
	g.pushBits(index)
	g.Emit("3 i32.shl i32.add")
}

func (g *Generator) getElement(to, list, index int) {
	g.guardClass(list, heap.ListID)
	g.guardBelow(index, list, "i64.load32_u list.count", elementWidth)
	g.pushElementAddress(list, index)
	g.Emit("i64.load 0")
	g.setUnknown(to)
}

func (g *Generator) setElement(to, list, index, value int) {
	g.guardClass(list, heap.ListID)
	g.guardBelow(index, list, "i64.load32_u list.count", elementWidth)
	g.pushElementAddress(list, index)
	g.storeValue(value, 0)
	g.barrier(list, value)
	g.move(to, value)
}

func (g *Generator) swap(to, list int) {
	for _, index := range [...]int{list + 1, list + 2} {
		g.guardBelow(index, list, "i64.load32_u list.count", elementWidth)
	}
	g.pushElementAddress(list, list+1)
	g.Emit("tee %", g.scratch32)
	g.pushElementAddress(list, list+2)
	g.Emit("tee % i64.load 0 $ $ i64.load 0 i64.store 0 i64.store 0", g.otherScratch32, g.otherScratch32, g.scratch32)
	g.Emit("base i32.load8_u state.isMarking if")
	for _, element := range [...]int{g.scratch32, g.otherScratch32} {
		g.pushAddress(list)
		g.Emit("$ i64.load 0", element)
		g.callRarely("wrote")
	}
	g.Emit("end")
	g.setConstant(to, heap.Null)
}

func (g *Generator) appendElement(list, value int) {
	g.pushAddress(list)
	g.Emit("tee % i32.load list.count tee % $ i32.load list.capacity i32.eq if $",
		g.scratch32, g.otherScratch32, g.scratch32, g.scratch32)
	g.callRarely("growList")
	g.Emit("i32.eqz")
	g.leaveIf(interp.ExitBefore, false)
	g.Emit("end $ $ 1 i32.add i32.store list.count $ i32.load list.data $ 3 i32.shl i32.add",
		g.scratch32, g.otherScratch32, g.scratch32, g.otherScratch32)
	g.storeValue(value, 0)
	g.barrier(list, value)
}

// pushByte pushes a byte of a string. With isASCII, any other fails.
func (g *Generator) pushByte(text, index int, isASCII bool) {
	g.guardBelow(index, text, "i64.load32_u string.length", textWidth)
	g.verifyIndex(text, index, byteCount)
	g.pushAddress(text)
	g.Emit("i32.load string.data")
	g.pushBits(index)
	g.Emit("i32.add i32.load8_u 0")
	if isASCII {
		g.Emit("tee % 0x80 i32.ge_u", g.scratch32)
		g.failIf()
		g.Emit("$", g.scratch32)
	}
}

// setCharacter pops a byte.
func (g *Generator) setCharacter(to int) {
	g.Emit("character.size i32.mul base state.characters i32.add i32.add")
	g.setObject(to, heap.StringID)
}

func (g *Generator) newMap(to int) {
	g.allocate(support.MapSize, g.scratch32)
	g.Emit("$ i64.const 0 i64.store 0 $ i64.const 0 i64.store 8", g.scratch32, g.scratch32)
	g.setNew(to, heap.MapID)
}

// rangeEnd picks an end of a range with f64.min or f64.max.
func (g *Generator) rangeEnd(to, numbers int, pick string) {
	g.pushAddress(numbers)
	g.Emit("tee % f64.load range.from $ f64.load range.to", g.scratch32, g.scratch32)
	g.Emit(pick)
	g.setFloatUnlessNaN(to)
}

func (g *Generator) mapEntry(to, table int, load string) {
	g.guardBelow(table+1, table, "i64.load32_u map.capacity", elementWidth)
	g.verifyIndex(table, table+1, mapCapacity)
	g.pushAddress(table)
	g.Emit("i32.load map.entries")
	g.pushBits(table + 1)
	g.Emit("entry.size i32.mul i32.add tee % i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u", g.scratch32)
	g.failIf()
	g.Emit("$", g.scratch32)
	g.Emit(load)
	g.setUnknown(to)
}

// iterate steps an iterator that is null or an index, to the next index below
// the count that load reads, or to false. With isText, it fails rather than
// step into the middle of a character.
func (g *Generator) iterate(to, sequence int, load string, isText bool) {
	at := sequence + 1
	g.load(at)
	g.pushBoxed(at)
	g.Emit("i64.const null i64.eq if.i64 i64.const 0 else")
	g.pushFloat(at)
	g.Emit(`f64.const two52 f64.add tee % i64.reinterpret_f64 i64.const two52 i64.sub tee %
		i64.const 31 i64.shr_u i64.const 0 i64.ne $ f64.const two52 f64.sub`, g.scratchFloat, g.scratch64, g.scratchFloat)
	g.pushFloat(at)
	g.Emit("f64.ne i32.or")
	g.failIf()
	g.Emit("$ i64.const 1 i64.add end tee %", g.scratch64, g.scratch64)
	g.pushAddress(sequence)
	g.Emit(load)
	g.Emit("i64.lt_u if.i64")
	if isText {
		g.pushAddress(sequence)
		g.Emit("i32.load string.data $ i32.wrap_i64 i32.add i32.load8_u 0 0xC0 i32.and 0x80 i32.eq", g.scratch64)
		g.failIf()
	}
	g.Emit("$ f64.convert_i64_s i64.reinterpret_f64 else i64.const false end", g.scratch64)
	g.setUnknown(to)
}

// iterateRange handles a range that goes up.
func (g *Generator) iterateRange(to, numbers int) {
	at := numbers + 1
	g.load(at)
	g.pushAddress(numbers)
	g.Emit("tee % f64.load range.from $ f64.load range.to f64.lt i32.eqz", g.scratch32, g.scratch32)
	g.failIf()
	g.pushBoxed(at)
	g.Emit("i64.const null i64.eq if.i64 $ i64.load range.from else", g.scratch32)
	g.pushIsNot(at, heap.NumID)
	g.failIf()
	g.pushFloat(at)
	g.Emit(`f64.const one f64.add tee % $ f64.load range.to f64.gt
		$ $ f64.load range.to f64.eq $ i32.load8_u range.isInclusive i32.eqz i32.and i32.or
		if.i64 i64.const false else $ i64.reinterpret_f64 end end`,
		g.scratchFloat, g.scratch32, g.scratchFloat, g.scratch32, g.scratch32, g.scratchFloat)
	g.setUnknown(to)
}
