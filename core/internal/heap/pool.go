package heap

import "math/bits"

const (
	pageSize  = 8 << 10
	pageCount = 1 << 32 / pageSize

	// The 4 GiB of address space are rationed so that Go itself always has
	// room, and so that small VMs go on working when large ones have taken all
	// they can get.
	largeHeapShare = 2304 << 20
	smallHeapShare = 2816 << 20
	smallHeap      = 8 << 20

	minRegion = 32 << 20
	maxRegion = 128 << 20

	hintedRuns = 16
)

// pagePool hands out runs of pages to all the heaps in the process, lowest
// address first, which keeps the touched part of memory small.
type pagePool struct {
	lock poolLock
	free [pageCount / 64]uint64
	// No free run of n pages starts below hints[n-1].
	hints       [hintedRuns]int
	end         int // one past the highest page
	total, used int // in bytes
}

var pool pagePool

// take returns n adjacent pages, or zero if that would exceed share bytes.
func (p *pagePool) take(n, share int) Addr {
	p.lock.Lock()
	first := -1
	if p.used+n*pageSize <= share {
		if first = p.find(n); first < 0 && p.grow(n*pageSize, share) {
			first = p.find(n)
		}
	}
	if first < 0 {
		p.lock.Unlock()
		return 0
	}
	p.flip(first, n)
	p.used += n * pageSize
	p.lock.Unlock()
	return Addr(first * pageSize)
}

func (p *pagePool) give(start Addr, n int) {
	p.lock.Lock()
	p.add(int(start/pageSize), n)
	p.used -= n * pageSize
	p.lock.Unlock()
}

func (p *pagePool) add(first, n int) {
	p.flip(first, n)
	for i := range p.hints {
		p.hints[i] = min(p.hints[i], max(first-i, 0))
	}
}

// grow adds a region in proportion to what there is, so that a buffer that
// keeps growing can reuse the room it leaves behind.
func (p *pagePool) grow(need, share int) bool {
	size := max(need, min(max(p.total, minRegion), maxRegion, share-p.total))
	if p.total+size > share {
		return false
	}
	p.total += size
	first := int(newRegion(size, p.total) / pageSize)
	p.add(first, size/pageSize)
	p.end = max(p.end, first+size/pageSize)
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
				p.hints[n-1] = page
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
