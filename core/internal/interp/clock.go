package interp

// clock follows the host's, and stands in for it while it stands still: some
// hosts freeze theirs during a run, and others tick only now and then. All
// times are in milliseconds.
type clock struct {
	reading float64
	// passed is how far the host's clock has gone forward.
	passed float64
	// stalled is the least time that the work done since it last moved can take,
	// so that a time limit is never early. The next tick replaces it.
	stalled float64
	// busy is more like the usual time for that work, and never goes back. It
	// paces what does no harm by being early: interrupts and pauses.
	busy float64
}

// The least times that the work between two polls takes.
const (
	interpretedSliceTime = 0.125
	generatedSliceTime   = 0.025
	// longWorkTime is for a poll from within a built-in, the collector or the compiler.
	longWorkTime = 0.05
	// callbackTime is for a call to the host or from it, and taskTime for a
	// task's leaving and coming back.
	callbackTime, taskTime = 0.0001, 0.001

	usualSlowdown = 4
)

// advance takes a reading, which follows work that takes at least workTime.
func (c *clock) advance(reading, workTime float64) {
	if tick := reading - c.reading; tick > 0 {
		c.passed, c.stalled, c.busy = c.passed+tick, 0, c.busy+tick
	} else {
		c.stalled, c.busy = c.stalled+workTime, c.busy+usualSlowdown*workTime
	}
	c.reading = reading
}

func (c *clock) now() float64 { return c.passed + c.stalled }
