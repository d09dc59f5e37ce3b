package heap

// The collector (trace.go) and the walk (walk.go) each know the references of
// every kind of object, since one description for both would slow marking. These
// tests hold them to the types: a new kind, layout or reference field fails until
// a specimen has it, and then until both follow it.

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/bytecode"
)

// A specimen makes an object, and returns it with pointers to the structs and values that it consists of.
type specimen func(h *Heap) (object Value, parts []any)

var specimens = map[string]specimen{
	"range": func(h *Heap) (Value, []any) {
		v := unique(h)
		return v, []any{v.Range()}
	},
	"instance": func(h *Heap) (Value, []any) {
		// The collector has a shorter way for the second instance of a class.
		id := newTestClass(h, InstanceKind, 2).Class().ID
		v, second := h.NewInstance(id), h.NewInstance(id)
		*v.Field(0), *v.Field(1), *second.Field(0), *second.Field(1) = unique(h), second, unique(h), unique(h)
		return v, []any{v.Field(0), v.Field(1), second.Field(0), second.Field(1), h.Info(id)}
	},
	"buffer": func(h *Heap) (Value, []any) {
		v := h.NewInstance(newTestClass(h, InstanceKind, 1).Class().ID)
		*v.Field(0) = h.NewElements(Float64, 3)
		return v, []any{v.Field(0), v.Elements()}
	},
	"foreign": func(h *Heap) (Value, []any) {
		v := h.NewForeign(newTestClass(h, ForeignKind, 0).Class().ID, 7)
		return v, []any{v.Foreign(), h.Info(v.ClassID())}
	},
	"class": func(h *Heap) (Value, []any) {
		v, code := newTestClass(h, InstanceKind, 0), newTestCode(h)
		class := v.Class()
		class.Superclass, class.Attributes = newTestClass(h, InstanceKind, 0), unique(h)
		// To the collector, it is Members that keeps a method's code.
		class.Members = h.NewBox(code.CodeValue())
		h.Bind(class.ID, 1, Method(code))
		return v, []any{class, h.findOwn(&class.methods, 1), h.Info(v.ClassID())}
	},
	"string": func(h *Heap) (Value, []any) {
		v := h.NewString("short")
		return v, []any{v.Str()}
	},
	"long string": func(h *Heap) (Value, []any) {
		v := h.NewString(strings.Repeat("x", MinShared))
		return v, []any{v.Long()}
	},
	"shared string": func(h *Heap) (Value, []any) {
		v := h.Cut(h.NewString(strings.Repeat("x", 3*MinShared)), 1, 2*MinShared)
		return v, []any{v.Long()}
	},
	"list":      listOf(minTwoEnded + 1),
	"long list": listOf(MaxSmall),
	"map": func(h *Heap) (Value, []any) {
		v := h.NewMap()
		h.Put(v.Map(), unique(h), unique(h))
		parts := []any{v.Map()}
		for i := range v.Map().Capacity {
			parts = append(parts, v.Map().Entry(i))
		}
		return v, parts
	},
	"closure": func(h *Heap) (Value, []any) {
		v := h.NewClosure(newTestCode(h), 2)
		*v.Capture(0), *v.Capture(1) = unique(h), unique(h)
		return v, []any{v.Closure(), v.Capture(0), v.Capture(1)}
	},
	"fiber": func(h *Heap) (Value, []any) {
		outer, inner := newTestCode(h), newTestCode(h)
		v := h.NewFiber(outer, unique(h))
		f := v.Addr().Fiber()
		f.Error, f.Caller = unique(h), h.NewFiber(newTestCode(h), Null).Addr()
		first := f.FP
		f.FP, f.PC, f.Frames = first.Plus(2), inner+StartOffset, 2
		*f.FP.Link(), *f.FP.Slot() = Link{Return: outer + StartOffset, Code: inner}, unique(h)
		return v, []any{f, first.Link(), first.Slot(), f.FP.Link(), f.FP.Slot()}
	},
	"box": func(h *Heap) (Value, []any) {
		v := h.NewBox(unique(h))
		return v, []any{v.Field(0)}
	},
	"code": func(h *Heap) (Value, []any) {
		code := newTestCode(h)
		code.Code().References = unique(h)
		return code.CodeValue(), []any{code.Code()}
	},
}

// notObjects are the types that the package lays over memory, and that are no part of an object.
var notObjects = []string{"block", "RunLink", "State", "CachedMethod"}

// notReferences are the fields that have the type of an address, and hold none.
var notReferences = []string{"Code.FrameSize"}

// unique returns an object that nothing else refers to.
func unique(h *Heap) Value { return h.NewRange(0, 1, true) }

func newTestCode(h *Heap) Addr {
	return h.NewCode(&bytecode.Function{Registers: 4, Code: make([]bytecode.Instr, 1)})
}

func newTestClass(h *Heap, kind Kind, fields uint8) Value {
	meta, id := h.NewClassID(ClassKind), h.NewClassID(kind)
	h.NewClass(meta, ClassClassID, h.NewString("A metaclass"), Null, Null)
	h.Info(id).Fields = fields
	return h.NewClass(id, meta, h.NewString("A class"), Null, Null)
}

// listOf inserts at the front, so that the elements start inside their cell.
func listOf(count int) specimen {
	return func(h *Heap) (Value, []any) {
		v := h.NewList(0)
		for range count {
			h.Insert(v.List(), 0, unique(h))
		}
		return v, []any{v.List(), v.List().At(0), v.List().At(count - 1)}
	}
}

// A reference is a field that can hold an address, which is then its first four bytes.
type reference struct {
	name    string
	place   Addr
	isValue bool
}

func referencesIn(parts []any) (found []reference) {
	var search func(name string, t reflect.Type, place Addr)
	search = func(name string, t reflect.Type, place Addr) {
		switch isValue := t == reflect.TypeFor[Value](); {
		case slices.Contains(notReferences, name):
		case isValue || t == reflect.TypeFor[Addr]() || t == reflect.TypeFor[Method]():
			found = append(found, reference{name, place, isValue})
		case t.Kind() == reflect.Array:
			for i := range t.Len() {
				search(name, t.Elem(), place+Addr(uintptr(i)*t.Elem().Size()))
			}
		case t.Kind() == reflect.Struct:
			for field := range t.Fields() {
				if field.Name != "_" {
					search(t.Name()+"."+field.Name, field.Type, place+Addr(field.Offset))
				}
			}
		}
	}
	for _, part := range parts {
		pointer := reflect.ValueOf(part)
		search("a value", pointer.Type().Elem(), AddrOf(pointer.UnsafePointer()))
	}
	return found
}

func addressAt(place Addr) Addr { return *(*Addr)(place.Pointer()) }

func (r reference) isSet() bool {
	if r.isValue {
		return r.place.Slot().IsObject()
	}
	return addressAt(r.place) != 0
}

// cell returns the cell that a reference leads into.
func (r reference) cell(h *Heap) Addr {
	if strings.HasSuffix(r.name, "End") {
		return cellAround(h, addressAt(r.place)-1)
	}
	return cellAround(h, addressAt(r.place))
}

func cellAround(h *Heap, a Addr) (cell Addr) {
	eachCell(h, func(start, end Addr) {
		if start <= a && a < end {
			cell = start
		}
	})
	return cell
}

func eachCell(h *Heap, visit func(start, end Addr)) {
	for _, page := range h.large {
		page &^= pageSize - 1
		visit(page+headerSize, page+Addr(page.block().cellSize))
	}
	for _, page := range h.blocks {
		size := Addr(page.block().cellSize)
		for cell := page + headerSize; cell+size <= page+pageSize; cell += size {
			visit(cell, cell+size)
		}
	}
}

func TestTheCollectorAndTheWalkFollowEveryReference(t *testing.T) {
	for name, newSpecimen := range specimens {
		t.Run(name, func(t *testing.T) { checkReferences(t, newSpecimen) })
		// The collector has shorter ways for some objects that are no roots.
		t.Run(name+" in a box", func(t *testing.T) {
			checkReferences(t, func(h *Heap) (Value, []any) {
				object, parts := newSpecimen(h)
				return h.NewBox(object), parts
			})
		})
	}
}

func checkReferences(t *testing.T, newSpecimen specimen) {
	h := newHeap(t, 64<<20)
	root, parts := newSpecimen(h)
	references := slices.DeleteFunc(referencesIn(parts), func(r reference) bool { return !r.isSet() })

	w, copied := newHeap(t, 64<<20).StartCopy(h), root
	w.Visit(&copied)
	require.True(t, w.FinishCopy())
	h.StartCollection()
	h.Mark(root)
	require.True(t, h.Trace())

	for _, r := range references {
		cell, holder := r.cell(h), cellAround(h, r.place)
		require.NotZero(t, cell, "%s leads to no cell", r.name)
		assert.True(t, cell.IsMarked(), "the collector misses %s", r.name)
		require.NotZero(t, w.Counterpart(holder), "the walk misses the cell that has %s", r.name)
		inCopy := addressAt(w.Counterpart(holder) + (r.place - holder))
		assert.Equal(t, w.Counterpart(cell)+(addressAt(r.place)-cell), inCopy, "the walk misses %s", r.name)
	}
	eachCell(h, func(cell, _ Addr) {
		// A copy starts with a method cache of its own.
		if cell != h.MethodCache {
			assert.Equal(t, cell.IsMarked(), w.Counterpart(cell) != 0, "only one of the two reaches %#x", cell)
		}
	})
}

func TestTheSpecimensHaveEveryKindLayoutAndReference(t *testing.T) {
	kinds, layouts, isEverSet := map[Kind]bool{}, slices.Clone(notObjects), map[string]bool{}
	for name, newSpecimen := range specimens {
		h := newHeap(t, 64<<20)
		root, parts := newSpecimen(h)
		kinds[h.Info(root.ClassID()).Kind] = true
		for _, part := range parts {
			layouts = append(layouts, reflect.TypeOf(part).Elem().Name())
		}
		held := map[Value]string{}
		for _, r := range referencesIn(parts) {
			isEverSet[r.name] = isEverSet[r.name] || r.isSet()
			if r.isValue && r.isSet() {
				// Otherwise one would hide that the collector misses the other.
				assert.Empty(t, held[*r.place.Slot()], "in the %s, %s needs an object of its own", name, r.name)
				held[*r.place.Slot()] = r.name
			}
		}
	}
	for name, isSet := range isEverSet {
		assert.True(t, isSet, "no specimen has a reference in %s", name)
	}

	source := packageSource(t)
	block := regexp.MustCompile(`(?s)\tleafKind +Kind = iota.*?\n\)`).FindString(source)
	declared := regexp.MustCompile(`(?m)^\t\w+`).FindAllString(block, -1)
	require.GreaterOrEqual(t, len(declared), len(kinds))
	for kind, name := range declared {
		assert.True(t, kinds[Kind(kind)], "no specimen is of the kind %s", strings.TrimSpace(name))
	}
	casts := regexp.MustCompile(`\(\*(\w+)\)\(.*\.Pointer\(\)`).FindAllStringSubmatch(source, -1)
	require.NotEmpty(t, casts)
	for _, cast := range casts {
		if strings.Contains(source, "\ntype "+cast[1]+" struct") {
			assert.Contains(t, layouts, cast[1], "no specimen has a %s among its parts", cast[1])
		}
	}
}

func packageSource(t *testing.T) string {
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	var source []byte
	for _, path := range paths {
		if !strings.HasSuffix(path, "_test.go") {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			source = append(source, text...)
		}
	}
	return string(source)
}
