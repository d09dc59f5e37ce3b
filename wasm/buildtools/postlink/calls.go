package postlink

import "slices"

// pushedAddress is where the constant stands in the push of a return address, and pushLength how long that is.
const pushedAddress, pushLength = 6, 8

// pushAt matches the push of a return address at the start of code.
func pushAt(code []instruction) (returnAddress int64, ok bool) {
	if len(code) < pushLength || !hasPrefix(code, makeRoomForReturnAddress...) {
		return 0, false
	}
	returnAddress = code[pushedAddress].operand
	return returnAddress, hasPrefix(code[pushedAddress-1:], with(opLocalGet, spLocal), with(opI64Const, returnAddress), storeWord)
}

// callAt matches a direct call of a Go function at the start of code, and returns how long it is.
func callAt(code []instruction) (returnAddress int64, call instruction, length int) {
	returnAddress, ok := pushAt(code)
	if !ok || len(code) < pushLength+2 || code[pushLength] != with(opI32Const, 0) || code[pushLength+1].op != opCall {
		return 0, call, 0
	}
	return returnAddress, code[pushLength+1], pushLength + 2
}

var storeWord = instruction{op: opI64Store, operand: 3, rest: "\x00"}

// shareNilChecks makes all of a function's nil checks branch to one call of sigpanic. Their return addresses differ
// only in the line: the runtime takes such a frame's stack map from where it would recover.
func shareNilChecks(code []instruction, sigpanic instruction) []instruction {
	var shared []instruction
	out := append(slices.Clone(reloadSP), with(opBlock, noResult))
	depth := int64(0)
	for rest := code[len(reloadSP) : len(code)-1]; len(rest) > 0; rest = rest[1:] {
		in := rest[0]
		if _, call, length := callAt(rest[1:]); in == with(opIf, noResult) && length > 0 && call == sigpanic &&
			hasPrefix(rest[1+length:], op(opReturn), op(opEnd)) {
			shared, rest, in = rest[1:1+length], rest[length+2:], with(opBrIf, depth)
		}
		depth += in.depthChange()
		out = append(out, in)
	}
	if shared == nil {
		return code
	}
	return slices.Concat(out, []instruction{op(opEnd)}, shared, []instruction{op(opEnd)})
}

// pushOwnReturnAddress lets a function's callers pass the return address as pc, rather than push it and pass zero.
// No point to resume at is as high as a return address.
func pushOwnReturnAddress(code []instruction) []instruction {
	push := slices.Concat(
		[]instruction{with(opLocalGet, pcLocal), with(opI32Const, maxPoint), op(opI32GtU), with(opIf, noResult)},
		makeRoomForReturnAddress,
		[]instruction{with(opLocalGet, spLocal), with(opLocalGet, pcLocal), op(opExtend), storeWord},
		[]instruction{with(opI32Const, 0), with(opLocalSet, pcLocal)},
	)
	at := len(reloadSP)
	for code[at].op == opBlock {
		at++
	}
	// Going straight to where a pc of zero leads keeps a call at one test.
	if hasPrefix(code[at:], with(opLocalGet, pcLocal), op(opI32Eqz)) && code[at+2].op == opBrIf {
		push = append(push, with(opBr, code[at+2].operand+1))
	}
	return slices.Insert(code, at, append(push, op(opEnd))...)
}

// minCallsToMovePush is how many calls it takes for a function to push its own return address. With fewer the
// module would not shrink.
const minCallsToMovePush = 3

// movePushes moves the pushing of return addresses, which is half of a call, into the functions that are called from
// many places. Those that do not follow Go's convention are nil.
func movePushes(functions [][]instruction, imports int) {
	calls := map[int]int{}
	for _, code := range functions {
		for i := range code {
			if _, call, length := callAt(code[i:]); length > 0 {
				calls[int(call.operand)-imports]++
			}
		}
	}
	pushesItself := func(function int) bool { return calls[function] >= minCallsToMovePush && functions[function] != nil }
	for function, code := range functions {
		var out []instruction
		for len(code) > 0 {
			if address, call, length := callAt(code); length > 0 && pushesItself(int(call.operand)-imports) {
				out, code = append(out, with(opI32Const, address), call), code[length:]
			} else {
				out, code = append(out, code[0]), code[1:]
			}
		}
		if pushesItself(function) {
			out = pushOwnReturnAddress(out)
		}
		functions[function] = out
	}
}
