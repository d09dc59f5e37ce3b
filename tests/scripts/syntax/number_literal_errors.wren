var bare = 0x // expect error
var huge = 1e309 // expect error
var open = 1e+ // expect error
