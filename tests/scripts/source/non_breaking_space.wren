// Fine here.
var a = 1 // expect error
