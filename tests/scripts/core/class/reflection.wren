class Base {}
class Derived is Base {}
System.print(Derived.name) // expect: Derived
System.print(Derived.supertype) // expect: Base
System.print(Base.supertype) // expect: Object
System.print(Object.supertype) // expect: null
System.print(Derived.type.name) // expect: Derived metaclass
System.print(Derived.type.supertype) // expect: Class
System.print(Derived.type.type) // expect: Class
System.print(Class.type) // expect: Class
System.print(Derived.attributes) // expect: null
