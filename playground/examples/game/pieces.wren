import "canvas" for Color, Keyboard, Pointer

var Width = 640
var Height = 480
var Radius = 8

// A rectangle, placed by its center.
class Box {
  construct new(x, y, width, height, color) {
    _x = x
    _y = y
    _width = width
    _height = height
    _color = color
  }

  x { _x }
  x=(value) { _x = value }
  y { _y }
  width { _width }
  height { _height }

  draw(canvas) {
    canvas.rect(x - width / 2, y - height / 2, width, height, _color)
  }
}

class Brick is Box {
  construct new(row, column) {
    var color = Color.hsl(350 + row * 32, 80, 66)
    super(50 + column * 60, 80 + row * 26, 54, 20, color)
  }

  static wall(rows, columns) {
    return (0...rows * columns).map {|i|
      return Brick.new((i / columns).floor, i % columns)
    }.toList
  }
}

class Paddle is Box {
  construct new() {
    super(Width / 2, Height - 30, 104, 12, "#9ad1ff")
    _pointerX = Pointer.x
  }

  update(seconds) {
    if (Keyboard.isDown("left")) x = x - 520 * seconds
    if (Keyboard.isDown("right")) x = x + 520 * seconds

    // Follow the pointer only when it moves, so keys work too.
    if (Pointer.x != _pointerX) x = _pointerX = Pointer.x
    x = x.clamp(width / 2, Width - width / 2)
  }
}

class Ball {
  construct new() {}

  isLost { _y > Height + Radius }

  restOn(paddle) {
    _x = paddle.x
    _y = paddle.y - paddle.height / 2 - Radius - 1
    _speed = 300
    aim(0.35)
  }

  // An angle of 0 is straight up.
  aim(angle) {
    _dx = angle.sin
    _dy = -angle.cos
  }

  move(seconds) {
    _x = _x + _dx * _speed * seconds
    _y = _y + _dy * _speed * seconds
    if (_x < Radius) _dx = _dx.abs
    if (_x > Width - Radius) _dx = -_dx.abs
    if (_y < Radius) _dy = _dy.abs
  }

  // How deep the ball is in a box, across and down.
  depthX(box) { box.width / 2 + Radius - (_x - box.x).abs }
  depthY(box) { box.height / 2 + Radius - (_y - box.y).abs }
  touches(box) { depthX(box) > 0 && depthY(box) > 0 }

  // The nearer the paddle's end, the wider the angle.
  bounceOffPaddle(paddle) { aim((_x - paddle.x) / paddle.width * 2) }

  bounceOffBrick(brick) {
    if (depthX(brick) < depthY(brick)) {
      _dx = _dx.abs * (_x < brick.x ? -1 : 1)
    } else {
      _dy = _dy.abs * (_y < brick.y ? -1 : 1)
    }
    _speed = _speed + 4
  }

  draw(canvas) { canvas.circle(_x, _y, Radius, "white") }
}
