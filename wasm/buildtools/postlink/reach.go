package postlink

import (
	"slices"
	"unicode"

	"wrenwasm/wasm/buildtools/gomirror"
)

// A walker finds the functions that can still run, given the module's memory. Control gets into a function by:
//
//   - an export, or a direct call from code that can run;
//   - the table, with a program counter. Go makes none up: each is a constant in code that can run, or a word of
//     memory, or comes from a type's list of methods.
//
// Any constant or word that looks like a program counter counts as one. There are two refinements. A function
// that is only returned to can run only what follows that point. And the linker's closures of plain functions count
// only if something holds their address.
type walker struct {
	*module
	*symbolTable
	closures span
	entered  []bool // from its start, so that all of it can run
	resumed  map[uint64]bool
	reach
}

// reach says two things of each function.
type reach struct {
	isLive   []bool // it can run
	isPinned []bool // a point in it is named outside its own code
}

func findReach(m *module, t *symbolTable) reach {
	count := len(m.bodies)
	r := walker{module: m, symbolTable: t, entered: make([]bool, count), resumed: map[uint64]bool{}}
	r.reach = reach{make([]bool, count), make([]bool, count)}
	r.closures = r.findClosures()
	for _, e := range m.exports {
		if e.kind == exportedFunction {
			r.enter(int(e.index) - m.imports)
		}
	}
	// The function tables hold offsets alone, and moduledata the bounds of the code.
	tables := between(t.Header, t.End)
	for at := uint64(0); at < uint64(len(m.memory)); at += wordSize {
		if !r.closures.holds(at) && !tables.holds(at) {
			r.value(m.memory.word(at))
		}
	}
	r.methods()
	return r.reach
}

// findClosures returns the linker's closures, each a word, which it puts side by side among the constants. An
// interface's table of methods looks much the same, but is far shorter.
func (r *walker) findClosures() (longest span) {
	run := span{At: (r.BeforeClosures + wordSize - 1) &^ (wordSize - 1)}
	for at := run.At; at < r.AfterClosures; at += wordSize {
		if _, ok := r.functionAt(r.memory.word(at)); !ok {
			run = span{At: at + wordSize}
		} else if run.Size += wordSize; run.Size > longest.Size {
			longest = run
		}
	}
	for i := range r.ItabsNearClosures.Length {
		firstMethod := r.memory.word(r.ItabsNearClosures.At+i*wordSize) + sizeOf(gomirror.Itab{}) - wordSize
		expect(!longest.holds(firstMethod), "closures are not side by side")
	}
	return longest
}

// methods enters whatever looks like an entry in a type's list of methods, from which the runtime fills the
// table of an interface that it meets for the first time.
func (r *walker) methods() {
	for at := r.Types; at+sizeOf(gomirror.Method{}) <= r.TypesEnd; at += 4 {
		var method gomirror.Method
		r.memory.read(at, &method)
		function, ok := r.functionAt(r.pcOf(method.ThroughInterface))
		if ok && r.isName(r.memory, r.Types+uint64(method.Name)) {
			r.enter(function)
		}
	}
}

// isName reports whether an identifier can stand at the address as internal/abi encodes it: flags, length and text.
func (t *symbolTable) isName(m memory, address uint64) bool {
	if address >= t.TypesEnd {
		return false
	}
	encoded := reader{rest: m.from(address)}
	flags, text := encoded.byte(), encoded.sized()
	for _, c := range string(text) {
		if c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) {
			return false
		}
	}
	return flags>>gomirror.LastNameFlag <= 1 && len(text) > 0
}

// value follows a number that the program can get hold of.
func (r *walker) value(v uint64) {
	if r.closures.holds(v) {
		v = r.memory.word(v &^ (wordSize - 1))
	}
	if function, ok := r.functionAt(v); ok && v&maxPoint == 0 {
		r.enter(function)
	} else if ok && !r.resumed[v] {
		r.resumed[v], r.isPinned[function] = true, true
		r.resume(function, int(v&maxPoint))
	}
}

func (r *walker) enter(function int) {
	if function >= 0 && !r.entered[function] {
		r.entered[function], r.isLive[function] = true, true
		_, code := decodeBody(r.bodies[function])
		r.follow(function, code)
	}
}

func (r *walker) resume(function, point int) {
	_, code := decodeBody(r.bodies[function])
	// A recovered panic is one more way in.
	p, ok := parse(code, parsing{})
	if !ok || r.symbols[function].DeferReturn != 0 {
		r.enter(function)
		return
	}
	r.isLive[function] = true
	if isNeverResumed(code, function, point) {
		return
	}
	for _, n := range (&graph{start: p.segmentOf(point)}).reachable() {
		r.follow(function, n.code)
	}
}

func (r *walker) follow(function int, code []instruction) {
	for _, in := range code {
		switch in.op {
		case opCall:
			r.enter(int(in.operand) - r.imports)
		case opI32Const, opI64Const:
			// Its own return addresses lead to the code after each call, which is followed anyway.
			if owner, _ := r.functionAt(uint64(in.operand)); owner != function || in.operand&maxPoint == 0 {
				r.value(uint64(in.operand))
			}
		}
	}
}

// isNeverResumed reports whether the point is that of a call after which the code traps rather than unwind.
func isNeverResumed(code []instruction, function, point int) bool {
	for i := range code {
		if address, _, length := callAt(code[i:]); length > 0 && address == entryOf(function)+int64(point) {
			return hasPrefix(code[i+length:], slices.Concat(reloadSP, []instruction{with(opIf, noResult), op(opUnreachable)})...)
		}
	}
	return false
}
