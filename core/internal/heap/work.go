package heap

// Whatever takes time that grows with its input charges for it through Work, and
// so does each bulk operation here, however short: a script can repeat it.

const (
	workPerPoll = 1 << 17
	// bulkStep is how many bytes a long operation handles between calls to Work.
	bulkStep = 1 << 20
	// bytesPerWork is how many bytes the engine copies or fills in one step.
	bytesPerWork = 8
)

// Work charges for n steps of an operation, each about as costly as reading a
// value. It returns false if the operation must stop and fail, and keeps doing
// so, which ends any enclosing loop as well.
func (h *Heap) Work(n int) bool {
	h.work += n
	return h.work < workPerPoll || h.poll()
}

// WorkDone counts all that has been charged for.
func (h *Heap) WorkDone() int { return h.earlierWork + h.work }

// mustStop is Work for an operation whose length is, or has reached, size. A
// short one is finished in any case, so that what a host does in a callback
// does not fail because the run is about to end.
func (h *Heap) mustStop(n, size int) bool { return !h.Work(n) && size > shortOperation }

const shortOperation = 256

// poll stays out of line, so that Work can be inlined.
//
//go:noinline
func (h *Heap) poll() bool {
	h.Fuel = -1
	if !h.Continue() {
		return false
	}
	h.earlierWork, h.work = h.earlierWork+h.work, 0
	return true
}

// Copy moves n bytes between places that do not overlap. It returns false if
// it was told to stop part way.
func (h *Heap) Copy(to, from Addr, n int) bool { return h.CopyBytes(to.Bytes(n), from.Bytes(n)) }

// CopyBytes is Copy for slices, which may be Go's.
func (h *Heap) CopyBytes(to, from []byte) bool {
	for ; len(from) > bulkStep; to, from = to[bulkStep:], from[bulkStep:] {
		if copy(to, from[:bulkStep]); !h.Work(bulkStep / bytesPerWork) {
			return false
		}
	}
	h.Work(copy(to, from) / bytesPerWork)
	return true
}

// Move copies n values between places that may overlap. It finishes even if it
// is told to stop, since half a move would lose values.
func (h *Heap) Move(to, from Addr, n int) {
	if h.IsMarking {
		h.keepMoved(to, from, n)
	}
	for n > 0 {
		step := min(n, bulkStep/ValueSize)
		if n -= step; to > from {
			copy(to.Plus(n).Values(step), from.Plus(n).Values(step))
		} else {
			copy(to.Values(step), from.Values(step))
			to, from = to.Plus(step), from.Plus(step)
		}
		h.Work(step / 2)
	}
}

// Fill stores v in the n values from a on. It returns false if it was told to
// stop part way.
func (h *Heap) Fill(a Addr, n int, v Value) bool {
	for n > 0 {
		// Copying what is filled already beats a loop, but only in the long run.
		step, seed := min(n, bulkStep/ValueSize), min(n, 64)
		values := a.Values(step)
		for i := range values[:seed] {
			values[i] = v
		}
		for filled := seed; filled < step; {
			filled += copy(values[filled:], values[:min(filled, 2048)])
		}
		if a, n = a.Plus(step), n-step; !h.Work(step) && n > 0 {
			return false
		}
	}
	return true
}

// SizeOf returns the work of going through all of v, if it is a string, a list
// or a map.
func SizeOf(v Value) int {
	switch {
	case v.IsString():
		return int(v.Str().Length) / ValueSize
	case v.IsList():
		return v.List().Len()
	case v.IsMap():
		return int(v.Map().Capacity)
	}
	return 0
}
