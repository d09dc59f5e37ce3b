var NotAClass = 3
class Broken is NotAClass {} // expect runtime error: Class 'Broken' cannot inherit from a non-class object.
