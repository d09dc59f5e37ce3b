package codegen

import (
	"slices"
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// Generated code keeps nothing alive. It lists the classes and functions that
// it knows by address or by number, and is retired when one of them is freed or
// changed.

// dependency is a class or a function that a unit's code relies on.
type dependency struct {
	object heap.Addr
	// class is zero for a function.
	class heap.ClassID
}

const dependencySize = int(unsafe.Sizeof(dependency{}))

// dependOnCode notes that the code relies on a function staying alive.
func (g *generator) dependOnCode(code heap.Addr) { g.depend(dependency{object: code}) }

// dependOnClass notes that the code relies on a class staying alive and as it
// is. The built-in ones always do.
func (g *generator) dependOnClass(id heap.ClassID) {
	if id > heap.ClassClassID {
		g.depend(dependency{g.vm.Info(id).Class().Addr(), id})
	}
}

// classInfo returns a class's entry, which the code then depends on.
func (g *generator) classInfo(id heap.ClassID) *heap.ClassInfo {
	g.dependOnClass(id)
	return g.vm.Info(id)
}

func (g *generator) depend(d dependency) {
	if g.IsMuted {
		return
	}
	if g.spend(len(g.dependencies)); !slices.Contains(g.dependencies, d) {
		g.dependencies = append(g.dependencies, d)
	}
}

func (t *Tier) noteAssumptions(u *unit) {
	for _, d := range u.dependencies {
		for len(t.isAssumed) <= int(d.class) {
			t.isAssumed = append(t.isAssumed, false)
		}
		t.isAssumed[d.class] = true
	}
}

// ChangeClass implements interp.Tier.
func (t *Tier) ChangeClass(id heap.ClassID) {
	if int(id) < len(t.isAssumed) && t.isAssumed[id] {
		t.retire(func(d dependency) bool { return d.class == id })
	}
}

// Sweep implements interp.Tier.
func (t *Tier) Sweep() {
	isDead := func(u *unit) bool { return !u.fn.Addr.IsMarked() }
	t.queue = slices.DeleteFunc(t.queue, isDead)
	t.retire(func(d dependency) bool { return !d.object.IsMarked() })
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
func (t *Tier) retire(isOutdated func(dependency) bool) {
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
	if u.region == wholeFunction {
		u.fn.Addr.Code().Start.D = 0
	}
	for _, index := range u.entries {
		in := &u.fn.Instrs()[index]
		in.C, in.D = 0, 0
	}
}

// Discard implements interp.Tier.
func (t *Tier) Discard() {
	for _, u := range slices.Concat(t.units, t.queue) {
		u.uninstall()
		u.fn.Generated = nil
		u.fn.ResetFrameSize()
	}
	if t.modules > 0 {
		t.options.Host.ReleaseCode()
	}
	t.charge(-t.bytes)
	t.vm.Generation++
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
