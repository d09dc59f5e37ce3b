import "shapes" for Shape

#!sides = 4
class Square is Shape {
  construct new(side) {
    super(side)
    _side = side
    __count = __count + 1
  }
  area { _side * _side }
  foreign static draw(square)
}
