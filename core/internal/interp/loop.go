package interp

import (
	"math"
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A for loop's three registers hold:
//
//	over a range     a limit, the next value, a step of 1 or -1; it ends once next*step >= limit
//	over a list      the list, the next index, null
//	over the rest    the sequence, its iterator, null

// CounterBits bounds the ends of a range that counts as SawCounter. Its limit
// is a whole number too.
const CounterBits = 31

// prepareLoop runs ForPrepare.
func prepareLoop(in *bytecode.Instr, fp unsafe.Pointer) {
	iterator, kind := heap.Null, SawOther
	switch sequence := *reg(fp, in.B); {
	case sequence.IsRange():
		r := sequence.Range()
		startCounting(in, fp, r.From, r.To, r.IsInclusive)
		return
	case sequence.IsList():
		iterator, kind = heap.Int(0), SawList
	}
	*reg(fp, in.B+1), *reg(fp, in.B+2) = iterator, heap.Null
	LoopProfile(in).Flags |= kind
}

func startCounting(in *bytecode.Instr, fp unsafe.Pointer, from, to float64, isInclusive bool) {
	limit, step, kind := to, 1.0, SawRange
	if from <= to && isCounter(from) && isCounter(to) {
		if kind = SawCounter; isInclusive {
			limit++
		}
	} else {
		if !(from < to) {
			limit, step = -to, -1
		}
		if isInclusive {
			limit = justAbove(limit)
		}
	}
	*num(fp, in.B), *num(fp, in.B+1), *num(fp, in.B+2) = limit, from, step
	LoopProfile(in).Flags |= kind
}

func isCounter(n float64) bool { return heap.Int(int(n)&(1<<CounterBits-1)) == heap.Num(n) }

// justAbove returns the lowest number above n. Nothing is above infinity, and
// nothing reaches NaN.
func justAbove(n float64) float64 {
	switch {
	case n != n || n > math.MaxFloat64:
		return heap.NaN.Num()
	case n >= 0:
		return math.Float64frombits(math.Float64bits(math.Abs(n)) + 1)
	}
	return math.Float64frombits(math.Float64bits(n) - 1)
}
