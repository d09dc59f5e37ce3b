package core

import "wrenwasm/core/internal/heap"

// standInTable holds, weakly, what FindForeign gives for each of the host's objects.
type standInTable struct {
	// dense is indexed by object, and has Null where there is none. Hosts tend to
	// count their objects from zero, and may read it in place; see StandInWindow.
	dense  []heap.Value
	sparse map[uint32]heap.Value
}

func (t *standInTable) find(object uint32) (heap.Value, bool) {
	if int(object) < len(t.dense) && t.dense[object] != heap.Null {
		return t.dense[object], true
	}
	v, found := t.sparse[object]
	return v, found
}

func (t *standInTable) set(object uint32, v heap.Value) {
	t.remove(object)
	const longestGap = 1024
	index := int(object)
	isNear := index < len(t.dense)+longestGap
	if isNear && (index < cap(t.dense) || HasRoom(2*index*heap.ValueSize)) {
		for len(t.dense) <= index {
			t.dense = append(t.dense, heap.Null)
		}
		t.dense[index] = v
		return
	}
	if t.sparse == nil {
		t.sparse = map[uint32]heap.Value{}
	}
	t.sparse[object] = v
}

func (t *standInTable) remove(object uint32) {
	if int(object) < len(t.dense) {
		t.dense[object] = heap.Null
	}
	if len(t.sparse) > 0 {
		delete(t.sparse, object)
	}
}

func (t *standInTable) forgetUnmarked() {
	for i, v := range t.dense {
		if v != heap.Null && !v.Addr().IsMarked() {
			t.dense[i] = heap.Null
		}
	}
	for object, v := range t.sparse {
		if !v.Addr().IsMarked() {
			delete(t.sparse, object)
		}
	}
}

// update replaces each value.
func (t *standInTable) update(replace func(heap.Value) heap.Value) {
	for i, v := range t.dense {
		t.dense[i] = replace(v)
	}
	for object, v := range t.sparse {
		t.sparse[object] = replace(v)
	}
}

// copyFrom takes those of another table's values that a clone has.
func (t *standInTable) copyFrom(original *standInTable, w *heap.Walk) {
	take := func(object uint32, v heap.Value) {
		if v = w.CopyOf(v); v != heap.Null {
			t.set(object, v)
		}
	}
	for object, v := range original.dense {
		take(uint32(object), v)
	}
	for object, v := range original.sparse {
		take(object, v)
	}
}
