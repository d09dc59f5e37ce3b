package corelib

import (
	"math"

	"wrenwasm/core/internal/heap"
)

const (
	maxSafeInteger = 1<<53 - 1
	smallestNormal = 0x1p-1022
)

var numMethods = []method{
	{"static fromString(_)", numFromString},
	{"static infinity", func(*VM, *Args) Value { return heap.Num(math.Inf(1)) }},
	{"static nan", func(*VM, *Args) Value { return heap.NaN }},
	{"static pi", func(*VM, *Args) Value { return heap.Num(math.Pi) }},
	{"static tau", func(*VM, *Args) Value { return heap.Num(2 * math.Pi) }},
	{"static largest", func(*VM, *Args) Value { return heap.Num(math.MaxFloat64) }},
	{"static smallest", func(*VM, *Args) Value { return heap.Num(smallestNormal) }},
	{"static maxSafeInteger", func(*VM, *Args) Value { return heap.Num(maxSafeInteger) }},
	{"static minSafeInteger", func(*VM, *Args) Value { return heap.Num(-maxSafeInteger) }},

	// Any value that is not a number reads as a NaN, which equals nothing.
	{"==(_)", func(_ *VM, a *Args) Value { return heap.Bool(a[0].Num() == a[1].Num()) }},
	{"!=(_)", func(_ *VM, a *Args) Value { return heap.Bool(a[0].Num() != a[1].Num()) }},
	{"<(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Bool(a[0].Num() < a[1].Num())) }},
	{"<=(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Bool(a[0].Num() <= a[1].Num())) }},
	{">(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Bool(a[0].Num() > a[1].Num())) }},
	{">=(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Bool(a[0].Num() >= a[1].Num())) }},

	{"-", func(_ *VM, a *Args) Value { return heap.Num(-a[0].Num()) }},
	{"+(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Num(a[0].Num()+a[1].Num())) }},
	{"-(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Num(a[0].Num()-a[1].Num())) }},
	{"*(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Num(a[0].Num()*a[1].Num())) }},
	{"/(_)", func(vm *VM, a *Args) Value { return operated(vm, a, heap.Num(a[0].Num()/a[1].Num())) }},
	{"%(_)", numModulo},

	{"~", func(_ *VM, a *Args) Value { return fromBits(^toBits(a[0])) }},
	{"&(_)", func(vm *VM, a *Args) Value { return operated(vm, a, fromBits(toBits(a[0])&toBits(a[1]))) }},
	{"|(_)", func(vm *VM, a *Args) Value { return operated(vm, a, fromBits(toBits(a[0])|toBits(a[1]))) }},
	{"^(_)", func(vm *VM, a *Args) Value { return operated(vm, a, fromBits(toBits(a[0])^toBits(a[1]))) }},
	{"<<(_)", func(vm *VM, a *Args) Value { return operated(vm, a, fromBits(toBits(a[0])<<(toBits(a[1])&31))) }},
	{">>(_)", func(vm *VM, a *Args) Value { return operated(vm, a, fromBits(toBits(a[0])>>(toBits(a[1])&31))) }},

	{"..(_)", func(vm *VM, a *Args) Value { return newRange(vm, a, true) }},
	{"...(_)", func(vm *VM, a *Args) Value { return newRange(vm, a, false) }},

	{"abs", func(_ *VM, a *Args) Value { return heap.Num(math.Abs(a[0].Num())) }},
	{"ceil", func(_ *VM, a *Args) Value { return heap.Num(math.Ceil(a[0].Num())) }},
	{"floor", func(_ *VM, a *Args) Value { return heap.Num(math.Floor(a[0].Num())) }},
	{"round", func(_ *VM, a *Args) Value { return heap.Num(math.Round(a[0].Num())) }},
	{"truncate", func(_ *VM, a *Args) Value { return heap.Num(math.Trunc(a[0].Num())) }},
	{"fraction", numFraction},
	{"sign", numSign},
	{"min(_)", func(vm *VM, a *Args) Value { return pick(vm, a, a[0].Num() <= a[1].Num()) }},
	{"max(_)", func(vm *VM, a *Args) Value { return pick(vm, a, a[0].Num() > a[1].Num()) }},
	{"clamp(_,_)", numClamp},

	{"isInfinity", func(_ *VM, a *Args) Value { return heap.Bool(math.IsInf(a[0].Num(), 0)) }},
	{"isInteger", func(_ *VM, a *Args) Value { return heap.Bool(isInteger(a[0].Num())) }},
	{"isNan", func(_ *VM, a *Args) Value { return heap.Bool(math.IsNaN(a[0].Num())) }},

	{"sqrt", func(_ *VM, a *Args) Value { return heap.Num(math.Sqrt(a[0].Num())) }},
	{"cbrt", func(_ *VM, a *Args) Value { return heap.HostNum(cbrt(a[0].Num())) }},
	{"exp", func(_ *VM, a *Args) Value { return heap.HostNum(exp(a[0].Num())) }},
	{"log", func(_ *VM, a *Args) Value { return heap.HostNum(log(a[0].Num())) }},
	{"log2", func(_ *VM, a *Args) Value { return heap.HostNum(log2(a[0].Num())) }},
	{"sin", func(_ *VM, a *Args) Value { return heap.HostNum(sin(a[0].Num())) }},
	{"cos", func(_ *VM, a *Args) Value { return heap.HostNum(cos(a[0].Num())) }},
	{"tan", func(_ *VM, a *Args) Value { return heap.HostNum(tan(a[0].Num())) }},
	{"asin", func(_ *VM, a *Args) Value { return heap.HostNum(asin(a[0].Num())) }},
	{"acos", func(_ *VM, a *Args) Value { return heap.HostNum(acos(a[0].Num())) }},
	{"atan", func(_ *VM, a *Args) Value { return heap.HostNum(atan(a[0].Num())) }},
	{"atan(_)", numAtan2},
	{"pow(_)", numPow},

	{"toString", numToString},
}

// operated returns an operator's result, provided its operand was a number.
func operated(vm *VM, a *Args, result Value) Value {
	if !a[1].IsNum() {
		return notANumber(vm, "Right operand")
	}
	return result
}

// pick returns the receiver or else the argument.
func pick(vm *VM, a *Args, isReceiver bool) Value {
	switch {
	case !a[1].IsNum():
		return notANumber(vm, "Other value")
	case isReceiver:
		return a[0]
	}
	return a[1]
}

func numFromString(vm *VM, a *Args) Value {
	if !a[1].IsString() {
		return notAString(vm, "Argument")
	}
	switch n, ok, tooLarge := parseNumber(vm.Heap, a[1].Text()); {
	case tooLarge:
		return vm.Error("Number literal is too large.")
	case ok:
		return heap.Num(n)
	}
	return heap.Null
}

func numToString(vm *VM, a *Args) Value {
	if n := int(a[0].Num()); heap.Int(n) == a[0] && uint(n) < maxShortInteger {
		word, size := spellShortInteger(uint64(n))
		if size == 1 {
			return vm.Character(byte(word))
		}
		return shortString(vm.Heap, word, size)
	}
	return vm.NewStringFromBytes(spell(vm, a[0]))
}

func newRange(vm *VM, a *Args, isInclusive bool) Value {
	if !a[1].IsNum() {
		return notANumber(vm, "Right hand side of range")
	}
	return vm.NewRange(a[0].Num(), a[1].Num(), isInclusive)
}

func numModulo(vm *VM, a *Args) Value {
	// The long division takes a step for every few bits between the exponents.
	vm.Work(max(int(a[0]<<1>>53)-int(a[1]<<1>>53), 0))
	return operated(vm, a, heap.Num(modulo(a[0].Num(), a[1].Num())))
}

func numFraction(_ *VM, a *Args) Value {
	n, fraction := a[0].Num(), 0.0
	if whole := math.Trunc(n); whole != n {
		fraction = n - whole
	}
	return heap.Num(math.Copysign(fraction, n))
}

func numSign(_ *VM, a *Args) Value {
	switch n := a[0].Num(); {
	case n > 0:
		return heap.Int(1)
	case n < 0:
		return heap.Int(-1)
	}
	return heap.Int(0)
}

func numClamp(vm *VM, a *Args) Value {
	switch n, low, high := a[0], a[1], a[2]; {
	case !low.IsNum():
		return notANumber(vm, "Min value")
	case !high.IsNum():
		return notANumber(vm, "Max value")
	case n.Num() < low.Num():
		return low
	case n.Num() > high.Num():
		return high
	}
	return a[0]
}

func numAtan2(vm *VM, a *Args) Value {
	if !a[1].IsNum() {
		return notANumber(vm, "x value")
	}
	return heap.HostNum(atan2(a[0].Num(), a[1].Num()))
}

func numPow(vm *VM, a *Args) Value {
	if !a[1].IsNum() {
		return notANumber(vm, "Power value")
	}
	return heap.HostNum(pow(a[0].Num(), a[1].Num()))
}

func isInteger(n float64) bool { return n-math.Trunc(n) == 0 }

// toBits truncates a number and wraps it to 32 bits. NaN and the infinities
// give zero.
func toBits(v Value) uint32 {
	n := v.Num()
	switch size := math.Abs(n); {
	case size < 1<<63:
	case size < 1<<84:
		n = modulo(n, 1<<32)
	default:
		// From here on, every number is a multiple of 2^32.
		return 0
	}
	return uint32(int64(n))
}

func fromBits(bits uint32) Value { return heap.Int(int(bits)) }

// modulo is C's fmod. It is long division on the significands, eleven bits at
// a time, where math.Mod takes one.
func modulo(x, y float64) float64 {
	dividend, divisor := math.Abs(x), math.Abs(y)
	switch {
	case !(dividend <= math.MaxFloat64 && divisor > 0):
		return heap.NaN.Num()
	case dividend < divisor:
		return x
	case dividend < 1<<63 && isInteger(dividend) && isInteger(divisor):
		return math.Copysign(float64(int64(dividend)%int64(divisor)), x)
	case dividend < 1<<62 && dividend/divisor < 1<<26:
		return math.Copysign(shortModulo(dividend, divisor), x)
	}
	rest, exponent := decompose(dividend)
	unit, unitExponent := decompose(divisor)
	rest %= unit
	for shift := exponent - unitExponent; shift > 0; shift -= 11 {
		rest = rest << min(shift, 11) % unit
	}
	return math.Copysign(math.Ldexp(float64(int64(rest)), unitExponent), x)
}

// shortModulo is for positive numbers whose quotient is below 2^26. Times either
// half of the divisor's bits, that is exact, and so is each difference. Rounding
// may have made it one too many.
func shortModulo(x, y float64) float64 {
	times, high := math.Trunc(x/y), math.Float64frombits(math.Float64bits(y)&^(1<<27-1))
	rest := x - times*high - times*(y-high)
	if rest < 0 {
		rest += y
	}
	return rest
}

// decompose returns a positive n as significand × 2^exponent.
func decompose(n float64) (significand uint64, exponent int) {
	bits := math.Float64bits(n)
	significand, exponent = bits&(1<<52-1), int(bits>>52)
	if exponent > 0 {
		significand |= 1 << 52
	}
	return significand, max(exponent, 1) - 1075
}
