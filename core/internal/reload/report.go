package reload

import (
	"strconv"
	"strings"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/notice"
	"wrenwasm/core/internal/syntax"
)

// Report has three texts for each difference from the source that was last loaded, each
// followed by a NUL: an outcome, a line of the new source or zero, and a name.
type Report []byte

// outcome is what became of a difference. docs/wasm-abi.md lists them for hosts.
type outcome string

const (
	loaded  outcome = "loaded"
	added   outcome = "added"
	changed outcome = "changed"
	removed outcome = "removed"

	// These are skipped.
	statement   outcome = "statement"
	constructor outcome = "constructor"
	initializer outcome = "initializer"
	constant    outcome = "constant"
	assigned    outcome = "assigned"
	unreached   outcome = "unreached"
	stays       outcome = "stays"
)

func (r Report) with(what outcome, line int32, name string) Report {
	return notice.AppendField(notice.AppendField(notice.AppendField(r, string(what)), strconv.Itoa(int(line))), name)
}

// comparison sets a plan's source beside the module's outlines. What the plan does
// says what is applied, and the outlines say what else has been edited.
type comparison struct {
	*plan
	outline *bytecode.Outline
	// earlier has, by name, each declaration of the earlier sources, followed by its methods.
	earlier map[string][]bytecode.Part
	// versions are the sources that this one is an edit of. A module may have been given others too.
	versions []*bytecode.Outline
}

// compare does the part of the work that a limit may stop, and returns nil if one has.
func (p *plan) compare() *comparison {
	c := &comparison{plan: p, outline: p.edit.Outline(&p.source), earlier: map[string][]bytecode.Part{}}
	if c.outline == nil {
		return nil
	}
	isDeclared := map[string]int{}
	c.eachDeclaration(c.outline, func(parts []bytecode.Part) { isDeclared[parts[0].Name] = 1 })
	c.findVersions(isDeclared)
	c.eachDeclaration(c.outline, c.compareDeclaration)
	c.compareStatements()
	for _, version := range c.versions {
		c.eachDeclaration(version, func(parts []bytecode.Part) {
			if name := parts[0].Name; isDeclared[name] == 0 && (name[0] == ' ' || p.module.HasOwn(name)) {
				c.note(stays, 0, name)
			}
		})
	}
	if p.vm.IsStopping() {
		return nil
	}
	return c
}

func (c *comparison) eachDeclaration(outline *bytecode.Outline, visit func(parts []bytecode.Part)) {
	for parts := outline.Parts; len(parts) > 0 && c.mayGoOn(); parts = parts[1+parts[0].Methods:] {
		visit(parts[:1+parts[0].Methods])
	}
}

// mayGoOn charges for an entry of a table.
func (c *comparison) mayGoOn() bool { return c.vm.Work(interp.NameWork) && c.edit.RequireRoom(0) }

// findVersions takes the sources that declare some of the same names, or else the latest.
func (c *comparison) findVersions(isDeclared map[string]int) {
	var latest *bytecode.Outline
	c.edit.EachOutline(func(outline *bytecode.Outline) {
		isVersion := false
		c.eachDeclaration(outline, func(parts []bytecode.Part) {
			if name := parts[0].Name; isDeclared[name] != 0 && c.earlier[name] == nil {
				c.earlier[name], isVersion = parts, true
			}
		})
		if isVersion {
			c.versions = append(c.versions, outline)
		} else if latest == nil {
			latest = outline
		}
	})
	if c.versions == nil && latest != nil {
		c.versions = append(c.versions, latest)
	}
}

func (c *comparison) compareDeclaration(parts []bytecode.Part) {
	part := &parts[0]
	d, name, old := &c.source.Declarations[part.Declaration], part.Name, c.earlier[part.Name]
	kind, fingerprint := c.edit.DeclarationOf(name)
	switch {
	case d.Kind == bytecode.DeclaresModule:
		if old == nil && c.isDue[part.Declaration] {
			c.note(added, part.Line, name)
		}
	case kind == 0 && c.isDue[part.Declaration]:
		c.note(added, part.Line, name)
	case kind == 0:
		if isEdited(parts, old) {
			// The module is not going to have this code, so it is to count as an edit next time too.
			part.Sum = 0
			c.note(unreached, part.Line, name)
		}
	case c.isDue[part.Declaration], d.ReplacesLiteral:
		c.note(changed, part.Line, name)
	case d.Kind == bytecode.DeclaresClass:
		c.compareClass(parts, old)
	case kind == d.Kind && fingerprint == d.Fingerprint && fingerprint != 0:
	case d.Kind == bytecode.DeclaresFunction:
		c.note(changed, part.Line, name)
	case !isEdited(parts, old):
	case kind != bytecode.DeclaresValue || fingerprint == 0 || d.Fingerprint == 0:
		c.note(initializer, part.Line, name)
	case c.edit.HoldsLiteral(name):
		c.note(constant, part.Line, name)
	default:
		c.note(assigned, part.Line, name)
	}
}

func isEdited(parts, old []bytecode.Part) bool {
	for i := range min(len(parts), len(old)) {
		if parts[i].Sum == 0 || parts[i].Sum != old[i].Sum {
			return true
		}
	}
	return len(parts) != len(old)
}

func (c *comparison) compareClass(parts, old []bytecode.Part) {
	class := &parts[0]
	if old == nil || isEdited(parts[:1], old[:1]) {
		c.note(changed, class.Line, class.Name)
	}
	if old == nil || old[0].Sum == 0 || class.Sum == 0 {
		return
	}
	// These have the index in old of a method that the new source has yet to show.
	var unmatched [2]map[string]int
	tableFor := func(method *bytecode.Part) map[string]int {
		if method.IsStatic {
			return unmatched[1]
		}
		return unmatched[0]
	}
	unmatched[0], unmatched[1] = map[string]int{}, map[string]int{}
	for i := 1; i < len(old) && c.mayGoOn(); i++ {
		tableFor(&old[i])[old[i].Name] = i
	}
	for i := 1; i < len(parts) && c.mayGoOn(); i++ {
		method := &parts[i]
		was := tableFor(method)[method.Name]
		delete(tableFor(method), method.Name)
		switch {
		case was == 0:
			c.noteMethod(added, method.Line, class, method)
		case old[was].Sum == method.Sum:
		case strings.HasPrefix(method.Name, syntax.InitializerPrefix):
			c.noteMethod(constructor, method.Line, class, method)
		default:
			c.noteMethod(changed, method.Line, class, method)
		}
	}
	for i := 1; i < len(old) && c.mayGoOn(); i++ {
		if tableFor(&old[i])[old[i].Name] != 0 {
			c.noteMethod(removed, 0, class, &old[i])
		}
	}
}

// compareStatements takes a statement that has gone, while another has come, for one edit.
func (c *comparison) compareStatements() {
	unmatched, gone := map[uint64]int32{}, 0
	for _, version := range c.versions {
		for i := 0; i < len(version.Statements) && c.mayGoOn(); i++ {
			unmatched[version.Statements[i].Sum]++
			gone++
		}
	}
	for i := 0; i < len(c.outline.Statements) && c.mayGoOn(); i++ {
		each := c.outline.Statements[i]
		if gone--; unmatched[each.Sum] > 0 {
			unmatched[each.Sum]--
		} else {
			c.note(statement, each.Line, "")
		}
	}
	for ; gone > 0 && c.mayGoOn(); gone-- {
		c.note(stays, 0, "")
	}
}

func (c *comparison) noteMethod(what outcome, line int32, class, method *bytecode.Part) {
	c.note(what, line, class.Name+"."+strings.TrimPrefix(method.Name, syntax.InitializerPrefix))
}

func (c *comparison) note(what outcome, line int32, name string) {
	if c.vm.Work(len(name)) && c.edit.RequireRoom(2*(len(c.report)+len(name))) {
		c.report = c.report.with(what, line, strings.TrimPrefix(name, " "))
	}
}

// keep makes the new source the one that was last loaded.
func (c *comparison) keep() {
	// Both lists have the latest first, though a callback may have added to the module's, or emptied it.
	versions := c.versions
	c.edit.KeepOutline(c.outline, func(outline *bytecode.Outline) bool {
		isVersion := len(versions) > 0 && versions[0] == outline
		if isVersion {
			versions = versions[1:]
		}
		return isVersion
	})
}
