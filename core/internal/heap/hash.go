package heap

// The hash functions are the reference's, so that maps iterate in its order.

// The constants of 32-bit FNV-1a.
const (
	FNVOffset = 2166136261
	FNVPrime  = 16777619
)

const (
	referenceNull  = 0x7ffc000000000001
	referenceFalse = referenceNull + 1
	referenceTrue  = referenceNull + 2
)

// IsKey reports whether v can be a map key.
func (h *Heap) IsKey(v Value) bool {
	return !v.IsObject() || v.IsString() || v.IsRange() || h.IsClass(v)
}

// Hash returns the hash of a key. A string keeps it.
// Twin: the support routine probe
func (h *Heap) Hash(key Value) uint32 {
	switch {
	case key.IsNum():
		return hashBits(key)
	case key.IsString():
		if hash := key.Str().Hash; hash != 0 {
			return hash
		}
		return h.hashString(key.Str())
	case key.IsRange():
		return hashBits(Num(key.Range().From)) ^ hashBits(Num(key.Range().To))
	case key == Null:
		return hashBits(referenceNull)
	case key == False:
		return hashBits(referenceFalse)
	case key == True:
		return hashBits(referenceTrue)
	}
	return h.Hash(key.Class().Name)
}

// hashBits is Thomas Wang's 64-to-32-bit hash.
func hashBits(x Value) uint32 {
	x = ^x + x<<18
	x ^= x >> 31
	x *= 21
	x ^= x >> 11
	x += x << 6
	x ^= x >> 22
	return uint32(x & 0x3fffffff)
}

// hashString is FNV-1a over signed bytes. If it is told to stop, it returns
// a wrong hash and does not keep it.
func (h *Heap) hashString(s *String) uint32 {
	hash := uint32(FNVOffset)
	for next, end := s.Data, s.Data+Addr(s.Length); next < end; {
		step := min(end-next, bulkStep/16)
		for stop := next + step; next < stop; next++ {
			hash = hashByte(hash, *(*byte)(next.Pointer()))
		}
		if h.mustStop(int(step), int(s.Length)) {
			return 0
		}
	}
	s.Hash = hash
	return hash
}

func hashByte(hash uint32, b byte) uint32 { return (hash ^ uint32(int8(b))) * FNVPrime }
