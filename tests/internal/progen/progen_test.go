package progen

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSeedDecidesProgram(t *testing.T) {
	assert.Equal(t, Generate(1, 100), Generate(1, 100))
	assert.NotEqual(t, Generate(1, 100), Generate(2, 100))
}
