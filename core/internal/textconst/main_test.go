package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCodeLandsOnItsStatedLine(t *testing.T) {
	text, err := condense("// about\n\na\n  b // line 4\n\n  // more\nc\n", "//")
	require.NoError(t, err)
	assert.Equal(t, "a\n\n\nb\nc\n", text)
}

func TestWhatCannotBeCopiedIsRefused(t *testing.T) {
	_, err := condense("a\nb\nc // line 2", "//")
	assert.EqualError(t, err, "3: this cannot be line 2, after 2 lines")
	_, err = condense(`a = """`, "//")
	assert.ErrorContains(t, err, "raw string")
}

func TestCopiesAreUpToDate(t *testing.T) {
	t.Chdir("../../..")
	for _, k := range kinds {
		assert.NoError(t, k.update(true))
	}
}
