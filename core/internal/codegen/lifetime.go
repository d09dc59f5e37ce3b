package codegen

import (
	"slices"

	"wrenwasm/core/internal/codegen/emit"
	"wrenwasm/core/internal/heap"
)

// Generated code keeps nothing alive. It lists the classes and functions that
// it knows by address or by number, and is retired when one of them is freed or
// changed.

func (t *Tier) noteAssumptions(u *unit) {
	for _, d := range u.dependencies {
		for len(t.isAssumed) <= int(d.Class) {
			t.isAssumed = append(t.isAssumed, false)
		}
		t.isAssumed[d.Class] = true
	}
}

// ChangeClass implements interp.Tier.
func (t *Tier) ChangeClass(id heap.ClassID) {
	if int(id) < len(t.isAssumed) && t.isAssumed[id] {
		t.retire(func(d emit.Dependency) bool { return d.Class == id })
	}
}

// Sweep implements interp.Tier.
func (t *Tier) Sweep() {
	isDead := func(u *unit) bool { return !u.Fn.Addr.IsMarked() }
	t.queue = slices.DeleteFunc(t.queue, isDead)
	t.retire(func(d emit.Dependency) bool { return !d.Object.IsMarked() })
	t.units = slices.DeleteFunc(t.units, func(u *unit) bool {
		if !isDead(u) {
			return false
		}
		// The table of exits goes on referring to the unit.
		*u = unit{}
		return true
	})
}

// retire removes the entries of each unit that has an outdated dependency. If
// it is still hot, it is compiled again.
func (t *Tier) retire(isOutdated func(emit.Dependency) bool) {
	clear(t.isAssumed)
	for _, u := range t.units {
		if t.vm.Work(4 * len(u.dependencies)); slices.ContainsFunc(u.dependencies, isOutdated) {
			u.uninstall()
			t.vm.Generation++
		}
		t.noteAssumptions(u)
	}
}

func (u *unit) uninstall() {
	u.isInstalled, u.dependencies = false, nil
	if u.Region == emit.WholeFunction {
		u.Fn.Addr.Code().Start.D = 0
	}
	for _, index := range u.Entries {
		in := &u.Fn.Instrs()[index]
		in.C, in.D = 0, 0
	}
}

// Discard implements interp.Tier.
func (t *Tier) Discard() {
	for _, u := range slices.Concat(t.units, t.queue) {
		u.uninstall()
		u.Fn.Generated = nil
		u.Fn.ResetFrameSize()
	}
	if t.modules > 0 {
		t.options.Host.ReleaseCode()
	}
	t.charge(-t.bytes)
	t.vm.Generation++
	t.target.Clear()
	t.generation = generation{}
}

// Shed implements interp.Tier.
func (t *Tier) Shed() bool {
	hasCode := t.bytes > 0
	if hasCode {
		t.startOver()
	}
	return hasCode
}

// startOver drops all code, and waits longer before generating more.
func (t *Tier) startOver() {
	t.Discard()
	t.patience, t.balance = min(4*t.patience, maxPatience), min(t.balance, 0)
}
