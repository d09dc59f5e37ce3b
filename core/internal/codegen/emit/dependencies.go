package emit

import (
	"slices"
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// Dependency is a class or a function that a unit's code relies on.
type Dependency struct {
	Object heap.Addr
	// Class is zero for a function.
	Class heap.ClassID
}

const dependencySize = int(unsafe.Sizeof(Dependency{}))

// dependOnCode notes that the code relies on a function staying alive.
func (g *Generator) dependOnCode(code heap.Addr) { g.depend(Dependency{Object: code}) }

// dependOnClass notes that the code relies on a class staying alive and as it
// is. The built-in ones always do.
func (g *Generator) dependOnClass(id heap.ClassID) {
	if id > heap.ClassClassID {
		g.depend(Dependency{g.vm.Info(id).Class().Addr(), id})
	}
}

// classInfo returns a class's entry, which the code then depends on.
func (g *Generator) classInfo(id heap.ClassID) *heap.ClassInfo {
	g.dependOnClass(id)
	return g.vm.Info(id)
}

func (g *Generator) depend(d Dependency) {
	if g.IsMuted {
		return
	}
	if g.spend(len(g.Dependencies)); !slices.Contains(g.Dependencies, d) {
		g.Dependencies = append(g.Dependencies, d)
	}
}
