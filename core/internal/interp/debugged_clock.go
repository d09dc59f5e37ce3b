package interp

import "math"

// The least times, in milliseconds, that a trap, a notice of a pause and an evaluation take.
const trapTime, noticeTime, evaluationTime = 0.00005, 0.001, 0.004

// pauseClock keeps the time of a pause from counting towards any entry's limit.
type pauseClock struct {
	// entries is how many there were at the notice under way, or zero.
	entries int
	// isCharged is true while the host has yet to decide that the notice is a pause.
	isCharged bool
	// since is when the pause began, and deadline what the innermost entry's was.
	since, deadline float64
}

func (d *Debugged) beginFreeTime() {
	vm, c := d.vm, &d.clock
	vm.clock.advance(vm.config.Host.Now(), 0)
	c.isCharged, c.since, c.deadline = false, vm.clock.now(), vm.entry().deadline
	vm.entry().deadline = math.Inf(1)
}

// notifyOfPause takes all of the notice for a pause, unless the host calls ChargeNotice.
func (d *Debugged) notifyOfPause(notify func()) {
	vm, c := d.vm, &d.clock
	c.entries = len(vm.entries)
	vm.clock.advance(vm.clock.reading, noticeTime)
	d.beginFreeTime()
	notify()
	if !c.isCharged {
		vm.clock.advance(vm.config.Host.Now(), 0)
		vm.entry().deadline = c.deadline
		away := max(vm.clock.now()-c.since, 0)
		for i := range vm.entries {
			vm.entries[i].started += away
			vm.entries[i].deadline += away
		}
	}
	*c = pauseClock{}
}

// ChargeNotice says that the notice under way is the run's own work, such as a
// condition, from its start on. With false, that work is over and a pause begins.
// It returns false if the run has to stop. Outside such a notice it changes nothing.
func (d *Debugged) ChargeNotice(isCharged bool) bool {
	vm, c := d.vm, &d.clock
	switch {
	case c.entries == 0 || c.entries != len(vm.entries) || c.isCharged == isCharged:
	case isCharged:
		c.isCharged, vm.entry().deadline = true, c.deadline
	case vm.mayContinue():
		d.beginFreeTime()
	}
	return vm.stop == running
}
