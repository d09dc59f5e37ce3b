package core

import "math"

// Work that the host does for a script, such as converting its values, can be
// held to the script's limits.

// lastRun or less, for BeginCharge, goes on with the time of the run that ended last.
const lastRun = -1

// BeginCharge starts counting time, of which so many milliseconds are spent
// already. Until EndCharge, all runs and the host's own work share one time
// limit, and a limit that ends one run ends the later ones too.
func (vm *plumbing) BeginCharge(spent float64) error {
	if vm.refusal == nil && math.IsNaN(spent) {
		return outOfRange("the time spent must be a number")
	}
	if vm.refusal == nil {
		vm.machine.OpenCharge(max(spent, lastRun))
	}
	return vm.refusal
}

// EndCharge ends what BeginCharge began, and returns the milliseconds spent in all.
func (vm *plumbing) EndCharge() (spent float64, err error) {
	switch {
	case vm.refusal != nil:
		return 0, vm.refusal
	case !vm.machine.IsInCharge():
		return 0, wrongState("no charge has begun since the innermost run did")
	}
	return vm.machine.CloseCharge(), nil
}

// Poll checks the limits during long work in a callback or a charge. If the run
// has to stop, it returns the message that says why.
func (vm *plumbing) Poll() (reason string, err error) {
	if vm.refusal != nil {
		return "", vm.refusal
	}
	return vm.machine.PollForHost(), nil
}

// StopForMemory ends the runs under way with "Out of memory." when the current
// callback returns. The script cannot catch it.
func (vm *plumbing) StopForMemory() error {
	if vm.refusal == nil {
		vm.machine.StopForMemory()
	}
	return vm.refusal
}
