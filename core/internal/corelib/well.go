package corelib

// well is a WELL512a generator, in Chris Lomont's formulation. Generated code has
// its twin, in codegen/support/routines/random.wat.
type well struct {
	words [16]uint32
	index uint32
}

// seed fills the state as musl's srand and rand would.
func (w *well) seed(n uint32) { w.fillFrom(uint64(n - 1)) }

func (w *well) fillFrom(state uint64) {
	for i := range w.words {
		state = state*6364136223846793005 + 1
		w.words[i] = uint32(state >> 33)
	}
}

// next returns one or two outputs, the later one in the low half.
func (w *well) next(outputs int) (bits uint64) {
	i := w.index & 15
	for range outputs {
		first, second, third := w.words[i], w.words[(i+13)&15], w.words[(i+9)&15]
		left := first ^ first<<16 ^ second ^ second<<15
		right := third ^ third>>11
		mixed := left ^ right
		w.words[i] = mixed

		i = (i + 15) & 15
		last := w.words[i]
		last ^= last<<2 ^ left ^ left<<18 ^ right<<28 ^ mixed ^ mixed<<5&0xda442d24
		w.words[i], bits = last, bits<<32|uint64(last)
	}
	w.index = i
	return bits
}

// float returns 53 random bits as a number from 0 up to 1.
func (w *well) float() float64 {
	bits := w.next(2)
	return float64(int64(bits>>32<<21|bits&(1<<21-1))) / (1 << 53)
}
