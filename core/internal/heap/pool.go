package heap

import (
	"math/bits"
	"sync/atomic"
)

const (
	pageSize  = 8 << 10
	pageCount = 1 << 32 / pageSize

	// The pool grows by half its size, within these bounds.
	minGrowthStep, maxGrowthStep = 24 << 20, 128 << 20

	hintedRuns = 16
)

// A ration says how far a request may drain the pool: until most bytes are in
// use, and while leave bytes are still free. The first shares out the 4 GiB of
// address space, and the second whatever less the engine grants. So small heaps
// go on working when large ones have taken all they can get.
type ration struct{ most, leave int }

const (
	smallHeap = 8 << 20
	// emergencyBytes serves the allocations that cannot be refused, from when
	// the pool first says no until the next safepoint.
	emergencyBytes = 4 << 20
)

var (
	largeHeapRation = ration{2304 << 20, emergencyBytes + 7<<20}
	newHeapRation   = ration{2808 << 20, emergencyBytes + 3<<20}
	smallHeapRation = ration{2816 << 20, emergencyBytes + 2<<20}
	lastRation      = ration{1 << 32, emergencyBytes}
	emergencyRation = ration{1 << 32, 0}
)

// plus returns a ration that allows n more bytes.
func (r ration) plus(n int) ration { return ration{r.most + n, r.leave - n} }

// pagePool hands out runs of pages to all the heaps in the process, lowest
// address first, which keeps the touched part of memory small. Free pages that
// are neighbours make one run, whenever they were added.
type pagePool struct {
	lock poolLock
	free [pageCount / 64]uint64
	// No free run of n pages starts below hints[n-1].
	hints       [hintedRuns]int
	end         int // one past the highest page
	total, used int // in bytes
	// isDrained is true while some of emergencyBytes are in use.
	isDrained atomic.Bool
}

var pool pagePool

// IsDrained reports whether the process is so short of memory that no script
// may start.
func IsDrained() bool { return pool.isDrained.Load() && !pool.allows(0, lastRation) }

// allows reports whether a ration has room for size more bytes.
func (p *pagePool) allows(size int, r ration) bool {
	p.lock.Lock()
	ok := p.used+size <= r.most && p.haveFree(size+r.leave)
	p.account(0)
	p.lock.Unlock()
	return ok
}

// take returns n adjacent pages, or zero if the ration does not allow that.
func (p *pagePool) take(n int, r ration) Addr {
	p.lock.Lock()
	first, size := -1, n*pageSize
	if p.used+size <= r.most {
		if first = p.find(n); first < 0 && (p.growRun(size) || p.adopt(borrowMemory(size))) {
			first = p.find(n)
		}
	}
	if first < 0 || !p.haveFree(size+r.leave) {
		p.lock.Unlock()
		return 0
	}
	p.flip(first, n)
	p.account(size)
	p.lock.Unlock()
	return Addr(first * pageSize)
}

func (p *pagePool) give(start Addr, n int) {
	p.lock.Lock()
	p.add(int(start/pageSize), n)
	p.account(-n * pageSize)
	p.lock.Unlock()
}

func (p *pagePool) account(taken int) {
	p.used += taken
	p.isDrained.Store(p.total-p.used < emergencyBytes)
}

func (p *pagePool) add(first, n int) {
	p.flip(first, n)
	for i := range p.hints {
		p.hints[i] = min(p.hints[i], max(first-i, 0))
	}
}

func (p *pagePool) haveFree(size int) bool {
	missing := size - (p.total - p.used)
	return missing <= 0 || p.grow(missing, missing) || p.adopt(borrowMemory(missing))
}

// growRun makes a free run of size bytes.
func (p *pagePool) growRun(size int) bool {
	if !isEndOfMemory(p.end * pageSize) {
		// Something lies in between. The slack keeps requests that grow little by
		// little from each leaving a region behind.
		return p.grow(size, size+size/2)
	}
	for page := p.end - 1; page >= 0 && p.free[page>>6]>>(page&63)&1 != 0; page-- {
		size -= pageSize
	}
	return p.grow(size, size)
}

// grow adds at least the first number of bytes, and the second if it can.
func (p *pagePool) grow(least, wanted int) bool {
	wanted = max(wanted, min(max(p.total/2, minGrowthStep), maxGrowthStep))
	return p.adopt(extendMemory(p.end*pageSize, least, wanted))
}

// adopt adds memory to the pool, and reports whether there was any.
func (p *pagePool) adopt(start, size int) bool {
	if size == 0 {
		return false
	}
	p.add(start/pageSize, size/pageSize)
	p.total, p.end = p.total+size, max(p.end, (start+size)/pageSize)
	return true
}

func (p *pagePool) find(n int) int {
	page := p.hints[min(n, hintedRuns)-1]
	for {
		first := p.next(page, p.end, 0)
		if first+n > p.end {
			return -1
		}
		if page = p.next(first, first+n, ^uint64(0)); page >= first+n {
			if n <= hintedRuns {
				p.hints[n-1] = first
			}
			return first
		}
	}
}

// next returns the first free page in [page, end), or the first used one if
// invert is all ones. It returns end if there is none.
func (p *pagePool) next(page, end int, invert uint64) int {
	for page < end {
		if word := (p.free[page>>6] ^ invert) >> (page & 63); word != 0 {
			return min(page+bits.TrailingZeros64(word), end)
		}
		page = page | 63 + 1
	}
	return end
}

func (p *pagePool) flip(page, n int) {
	for n > 0 {
		span := min(n, 64-page&63)
		p.free[page>>6] ^= ^uint64(0) >> (64 - span) << (page & 63)
		page, n = page+span, n-span
	}
}
