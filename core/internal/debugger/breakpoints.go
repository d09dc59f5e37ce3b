package debugger

import (
	"strconv"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/interp"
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
	byModule map[*interp.Module][]*interp.Function
	isListed map[*bytecode.LineSet]bool
}

func (s *sources) add(fn *interp.Function) {
	if !s.isListed[fn.StopLines] {
		s.isListed[fn.StopLines], s.byModule[fn.Module()] = true, append(s.byModule[fn.Module()], fn)
	}
}

func (d *Debugger) sourcesOf(m *interp.Module) []*interp.Function {
	if d.sources == nil {
		d.sources = &sources{map[*interp.Module][]*interp.Function{}, map[*bytecode.LineSet]bool{}}
		for _, fn := range d.vm.Functions() {
			if fn != nil && fn.StopLines != nil {
				d.sources.add(fn)
			}
		}
	}
	return d.sources.byModule[m]
}

// SetBreakpoint adds a breakpoint, unless it exists, or removes it. It returns
// the line that it has moved to, or zero if there is no code for it.
func (d *Debugger) SetBreakpoint(module string, line int32, isSet bool) int32 {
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
		place = d.placeOf(module, line)
		b.places[line], d.breakpoints[module] = place, b
		d.debugged.SetTraps()
	}
	return place
}

// placeOf returns the line that a breakpoint has in its module's present code, or zero.
func (d *Debugger) placeOf(module string, line int32) (place int32) {
	// Code that a reload or an unload has replaced may linger, and has no say.
	m := d.vm.Module(module)
	if m == nil {
		return 0
	}
	last, lastLines := m.LastReload()
	functions, reloaded := d.sourcesOf(m), last
	for _, fn := range functions {
		if v := fn.Version(); v.IsReload && !v.IsRejected {
			reloaded = max(reloaded, v.Serial)
		}
	}
	if reloaded == last && lastLines != nil {
		place = lastLines.Next(line)
	}
	for _, fn := range functions {
		found := fn.StopLines.Next(line)
		if v := fn.Version(); !v.IsRejected && v.Serial >= reloaded && found != 0 && (place == 0 || found < place) {
			place = found
		}
	}
	return place
}

// Swept forgets functions that may have been freed.
func (d *Debugger) Swept() { d.sources = nil }

// Reloaded places all breakpoints anew.
func (d *Debugger) Reloaded() {
	d.sources = nil
	for module, b := range d.breakpoints {
		for line := range b.places {
			d.moveBreakpoint(module, line, d.placeOf(module, line))
		}
		b.latest = nil
	}
}

// Linked moves breakpoints to the source of a function that has just been linked.
func (d *Debugger) Linked(fn *interp.Function) {
	module := fn.Module().Name()
	if d.sources != nil {
		d.sources.add(fn)
	}
	if b := d.breakpoints[module]; b != nil && b.latest != fn.StopLines {
		b.latest = fn.StopLines
		for line := range b.places {
			if place := fn.StopLines.Next(line); place != 0 {
				d.moveBreakpoint(module, line, place)
			}
		}
	}
}

// moveBreakpoint gives a breakpoint its place. If that is new, the next safepoint tells the host.
func (d *Debugger) moveBreakpoint(module string, line, place int32) {
	if b := d.breakpoints[module]; b.places[line] != place {
		d.debugged.NoteNews()
		if b.places[line] = place; !b.hasMoved {
			b.hasMoved, d.moved = true, append(d.moved, module)
		}
	}
}

// TellNews tells the host which modules' breakpoints have moved.
func (d *Debugger) TellNews() {
	var text []byte
	for _, module := range d.moved {
		if b := d.breakpoints[module]; b != nil {
			b.hasMoved, text = false, notice.AppendField(text, module)
		}
	}
	d.moved = nil
	d.notify(notice.BreakpointsMoved, 0, string(text))
}

// breakpointsAt returns, as fields, the lines asked for that lead to a stop on a line of fn.
func (d *Debugger) breakpointsAt(fn *interp.Function, line int32) (text []byte) {
	b := d.breakpoints[fn.Module().Name()]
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
