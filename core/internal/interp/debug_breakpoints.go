package interp

import (
	"strconv"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/notice"
)

// moduleBreakpoints is never empty.
type moduleBreakpoints struct {
	// places gives, for each line asked for, where the latest code has moved it to, or zero.
	places map[int32]int32
	// latest holds the lines of that code.
	latest   *bytecode.LineSet
	hasMoved bool
}

// sources holds one function of each live source that has stops.
type sources struct {
	byModule map[*Module][]*Function
	isListed map[*bytecode.LineSet]bool
}

func (s *sources) add(fn *Function) {
	if !s.isListed[fn.StopLines] {
		s.isListed[fn.StopLines], s.byModule[fn.unit.module] = true, append(s.byModule[fn.unit.module], fn)
	}
}

func (vm *VM) sourcesOf(m *Module) []*Function {
	d := vm.debugger
	if d.sources == nil {
		d.sources = &sources{map[*Module][]*Function{}, map[*bytecode.LineSet]bool{}}
		for _, fn := range vm.functions.all {
			if fn != nil && fn.StopLines != nil {
				d.sources.add(fn)
			}
		}
	}
	return d.sources.byModule[m]
}

// SetBreakpoint adds a breakpoint, unless it exists, or removes it. It returns
// the line that it has moved to, or zero if there is no code for it.
func (vm *VM) SetBreakpoint(module string, line int32, isSet bool) int32 {
	d := vm.debugger
	b := d.breakpoints[module]
	if b == nil {
		b = &moduleBreakpoints{places: map[int32]int32{}}
	}
	place, exists := b.places[line]
	if !isSet {
		if delete(b.places, line); len(b.places) == 0 {
			delete(d.breakpoints, module)
		}
	} else if !exists {
		place = vm.placeOf(module, line)
		b.places[line], d.breakpoints[module] = place, b
		vm.setTraps()
	}
	return place
}

// placeOf returns the line that a breakpoint has in its module's present code, or zero.
func (vm *VM) placeOf(module string, line int32) (place int32) {
	// Code that a reload or an unload has replaced may linger, and has no say.
	m := vm.modules.byName[module]
	if m == nil {
		return 0
	}
	functions, reloaded := vm.sourcesOf(m), m.reloaded
	for _, fn := range functions {
		if fn.unit.isReload && !fn.unit.isRejected {
			reloaded = max(reloaded, fn.unit.serial)
		}
	}
	if reloaded == m.reloaded && m.reloadedLines != nil {
		place = m.reloadedLines.Next(line)
	}
	for _, fn := range functions {
		found := fn.StopLines.Next(line)
		if !fn.unit.isRejected && fn.unit.serial >= reloaded && found != 0 && (place == 0 || found < place) {
			place = found
		}
	}
	return place
}

// placeBreakpoints places them all anew, after a change to code that was already linked.
func (vm *VM) placeBreakpoints() {
	vm.debugger.sources = nil
	for module, b := range vm.debugger.breakpoints {
		for line := range b.places {
			vm.moveBreakpoint(module, line, vm.placeOf(module, line))
		}
		b.latest = nil
	}
}

// placeInNewCode moves breakpoints to the source of a function that has just been linked.
func (vm *VM) placeInNewCode(fn *Function) {
	d, module := vm.debugger, fn.unit.module.name
	if d.sources != nil {
		d.sources.add(fn)
	}
	if b := d.breakpoints[module]; b != nil && b.latest != fn.StopLines {
		b.latest = fn.StopLines
		for line := range b.places {
			if place := fn.StopLines.Next(line); place != 0 {
				vm.moveBreakpoint(module, line, place)
			}
		}
	}
}

// moveBreakpoint gives a breakpoint its place. If that is new, the next safepoint tells the host.
func (vm *VM) moveBreakpoint(module string, line, place int32) {
	d := vm.debugger
	if b := d.breakpoints[module]; b.places[line] != place {
		if b.places[line], vm.Fuel = place, -1; !b.hasMoved {
			b.hasMoved, d.moved = true, append(d.moved, module)
		}
	}
}

// takeMoved returns the text for BreakpointsMoved.
func (d *debugger) takeMoved() (text []byte) {
	for _, module := range d.moved {
		if b := d.breakpoints[module]; b != nil {
			b.hasMoved, text = false, notice.AppendField(text, module)
		}
	}
	d.moved = nil
	return text
}

// breakpointsAt returns, as fields, the lines asked for that lead to a stop on a line of fn.
func (d *debugger) breakpointsAt(fn *Function, line int32) (text []byte) {
	b := d.breakpoints[fn.unit.module.name]
	// After a reload, a statement that is no longer in the source has a line that means nothing.
	if b == nil || !fn.StopLines.Has(line) {
		return nil
	}
	for asked := line; asked > 0 && (asked == line || !fn.StopLines.Has(asked)); asked-- {
		if _, exists := b.places[asked]; exists {
			text = append(strconv.AppendInt(text, int64(asked), 10), 0)
		}
	}
	return text
}
