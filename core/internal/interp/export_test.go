package interp

// Controls returns the table of controls itself.
func Controls() []Primitive { return controls }
