package codegen

import (
	"math"
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/emit"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Compiling is paid for out of a balance, so that it takes little longer than it
// has reason to save. All amounts are in fuel, of which the interpreter spends a
// unit in some tens of nanoseconds. The balance gains
//
//   - a small share of all that a script spends, which bounds the loss on a
//     program that ends just after it has been compiled;
//   - all that generated code spends, which stands for time saved;
//   - all that is spent on a unit that has run so often that it is likely to go on.
//
// A program of little code costs little to compile and gains most, so it pays
// only a small part of these prices and periods (see discounted).
const (
	// heatPeriod is how many calls or iterations lie between two looks at some code.
	heatPeriod = 200
	// The first quietPeriods of a VM are only counted, which keeps short scripts cheap.
	quietPeriods = 70
	// A unit is queued after warmPeriods, and earns in full after provenPeriods.
	warmPeriods, provenPeriods = 40, 200
	// callPeriods is what a call that is often resumed counts for, being slow to heat up.
	callPeriods = 10
	// The balance gains one part in smallShare of all fuel.
	smallShare = 12
	// longestCutSlice is the most that a run counts for if it was not spending that ended it.
	longestCutSlice = 30_000
	// shortRun is the fuel that generated code must spend to be worth the way in and out.
	shortRun = 6

	// batchPrice is the balance at which a batch is compiled, and advance how far below zero that may take it.
	batchPrice, advance = 1_500_000, 400_000
	// moduleCost is for any module. firstBatchCost is for the engine's compiling
	// of the generator itself, which then runs slowly for the first coldBytes.
	moduleCost, firstBatchCost = 30_000, 80_000
	coldBytes                  = 200_000
	coldByteCost, warmByteCost = 15, 8
	bytesPerInstr              = 40
	// The discount shrinks between these numbers of instructions in use.
	smallProgram, largeProgram = 1200, 3000
	// maxPatience bounds how many times longer the tier waits for having started over.
	maxPatience = 1 << 10

	// In a function that has had frequentCalls, a loop waits loopPatience periods.
	frequentCalls, loopPatience = 8, 25
	// deoptLimit is how many failed guards get a unit compiled again. It doubles
	// each time. deoptsPerPeriod of them waste about as much as a period.
	deoptLimit, deoptsPerPeriod = 50, 8
	// maxEntries bounds a unit's entries, each of which has it compiled again.
	maxEntries = 32
)

// generatedBytes counts what all the tiers of the instance have generated.
var generatedBytes int

func byteCost() int {
	if generatedBytes < coldBytes {
		return coldByteCost
	}
	return warmByteCost
}

// discounted returns the part of a price that this program pays.
func (t *Tier) discounted(price int) int {
	const span = largeProgram - smallProgram
	return price * min(max(t.spread-smallProgram, span/80), span) / span
}

// account is a tier's balance, and what it needs to keep it.
type account struct {
	balance int
	// periods counts up to quietPeriods.
	periods int
	// patience multiplies the price of a batch.
	patience int
	lastFuel int32
	// spread is how many instructions the functions in use have, and nextSurvey when to count again.
	spread, nextSurvey int
}

// isTest reports whether everything is to be compiled as early as it can be.
func (t *Tier) isTest() bool { return t.options.Eager || t.options.Threshold > 0 }

func (t *Tier) period() int32 {
	switch {
	case t.isRefused:
		return math.MaxInt32
	case t.options.Eager:
		return 0
	case t.options.Threshold > 0:
		return int32(t.options.Threshold)
	}
	return heatPeriod
}

// Heated implements interp.Tier.
func (t *Tier) Heated(fn *interp.Function, pc heap.Addr) int32 {
	if t.isRefused || t.periods < quietPeriods && !t.isTest() {
		t.periods++
		return t.period()
	}
	return t.notice(fn, pc)
}

// notice queues what is hot, and returns its heat for next time.
func (t *Tier) notice(fn *interp.Function, pc heap.Addr) int32 {
	index, h := fn.Addr.InstrIndex(pc), historyOf(fn)
	region, heat := emit.WholeFunction, t.period()
	periods, fuel := 1, int(fn.Addr.Code().Start.X)*2
	switch in := pc.Instr(); {
	case index < 0:
	case in.Op == bytecode.Call:
		region = t.outermostLoop(fn, index)
		if region == emit.OutsideLoops && len(h.units) == 0 {
			// The call has to be made by generated code before it is worth resuming there.
			index, region = -1, emit.WholeFunction
		}
		periods, fuel = callPeriods, interp.PrimitiveCost
	case !h.hasWaited && !t.isTest() && (len(h.units) > 0 || fn.Addr.Code().Heat < heat-frequentCalls):
		// A loop in a function that is called often may never need an entry.
		h.hasWaited = true
		index, heat = -1, loopPatience*heat
		periods, fuel = loopPatience, int(in.A)
	default:
		region, fuel = t.outermostLoop(fn, index), int(in.A)
	}

	u := t.unitOf(fn, region)
	at, isListed := slices.BinarySearch(u.Entries, index)
	switch {
	case u.Span == 0:
		return math.MaxInt32
	case index >= 0 && !isListed && len(u.Entries) < maxEntries:
		u.Entries, u.lacksEntry = inserted(u.Entries, at, index), true
	case index >= 0 && u.isInstalled && !u.lacksEntry:
		// The unit was compiled, and this lies beyond its bounds.
		return math.MaxInt32
	}
	t.warm(u, periods, fuel)
	return heat
}

// warm notes that the interpreter has spent some periods on a unit, at so much
// fuel a turn, and may compile a batch.
func (t *Tier) warm(u *unit, periods, fuel int) {
	u.periods += periods
	if u.recentPeriods += periods; u.recentPeriods >= (1+t.discounted(warmPeriods))<<min(u.compiles, 20) || t.isTest() {
		t.enqueue(u)
	}
	own := periods * heatPeriod * fuel
	if u.periods >= t.discounted(provenPeriods) {
		t.balance += own
	}
	// The fuel gauge shows the built-ins' share too, but misses whole slices
	// between two looks. So the unit's own, doubled, is the least that counts.
	spent := 2 * own
	if now := t.vm.Fuel; now >= 0 {
		spent, t.lastFuel = max(spent, int(t.lastFuel-now)), now
	}
	t.balance += spent / smallShare
	if t.nextSurvey--; t.nextSurvey < 0 {
		spread, functions := t.vm.CodeInUse()
		t.spread, t.nextSurvey = spread, 16+functions/8
	}
	price := (moduleCost + t.discounted(batchPrice)) * t.patience
	if generatedBytes == 0 {
		price += firstBatchCost
	}
	if len(t.queue) > 0 && (t.balance >= price || t.isTest()) {
		t.compileBatch()
	}
}

// noteRun credits a run of generated code, and reports whether it was long
// enough to be worth the way in and out.
func (t *Tier) noteRun(fuelBefore int32) bool {
	spent := int(fuelBefore - t.vm.Fuel)
	if t.vm.Fuel == -1 {
		spent = min(spent, longestCutSlice)
	}
	t.balance += max(spent, 0)
	return spent >= shortRun || t.isTest()
}

func (t *Tier) enqueue(u *unit) {
	if !u.isQueued && u.Span > 0 {
		u.isQueued = true
		t.queue = append(t.queue, u)
	}
}

// nextBatch takes off the queue the hottest units that the balance pays for.
// The large ones come first, as they may inline the small ones.
func (t *Tier) nextBatch() []*unit {
	sortUnits(t.queue[:min(len(t.queue), sortedUnits)], func(u *unit) int { return u.recentPeriods })
	affordable := batchInstrs
	if !t.isTest() {
		affordable = min(affordable, (t.balance+advance)/(1+t.discounted(byteCost()*bytesPerInstr)))
	}
	count, size := 0, 0
	for _, u := range t.queue {
		// A suspect goes alone.
		if count > 0 && (size >= affordable || u.isSuspect || t.queue[0].isSuspect) {
			break
		}
		count, size, u.isQueued = count+1, size+u.Length()+unitInstrs, false
	}
	batch := slices.Clone(t.queue[:count])
	t.queue = slices.Delete(t.queue, 0, count)
	sortUnits(batch, (*unit).Length)
	return batch
}

// sortUnits puts the highest ranks first. A library sort would be far more code
// for the module to carry.
func sortUnits(units []*unit, rank func(*unit) int) {
	for i := range units {
		for j := i; j > 0 && rank(units[j]) > rank(units[j-1]); j-- {
			units[j], units[j-1] = units[j-1], units[j]
		}
	}
}

// pay charges for a batch that took so many bytes, or would have.
func (t *Tier) pay(bytes int) {
	if generatedBytes == 0 {
		t.balance -= firstBatchCost
	}
	t.balance -= moduleCost + t.discounted(bytes*byteCost())
	generatedBytes += max(bytes, 1)
}
