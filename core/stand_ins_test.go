package core

import (
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
)

func TestStandInsServeAnyNumbering(t *testing.T) {
	var table standInTable
	objects := []uint32{2000, NoObject - 1, 0, 1000, 2001}
	for i, object := range objects {
		table.set(object, heap.Int(i))
	}
	require.Less(t, len(table.dense), 4000, "a far number must not stretch the table")

	for i, object := range objects {
		v, found := table.find(object)
		require.True(t, found)
		require.Equal(t, heap.Int(i), v)
		table.remove(object)
		_, found = table.find(object)
		require.False(t, found)
	}
}
