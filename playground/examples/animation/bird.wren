var Speed = 130
var Sight = 55
var PersonalSpace = 18

class Bird {
  construct new(canvas, random) {
    _canvas = canvas
    _x = random.float(canvas.width)
    _y = random.float(canvas.height)
    _dx = random.float(-Speed, Speed)
    _dy = random.float(-Speed, Speed)
  }

  x { _x }
  y { _y }
  dx { _dx }
  dy { _dy }

  steer(x, y, amount) {
    _dx = _dx + x * amount
    _dy = _dy + y * amount
  }

  // Head the same way, stay close, but not too close.
  follow(flock, seconds) {
    for (other in flock) {
      var x = other.x - _x
      var y = other.y - _y
      var distance = (x * x + y * y).sqrt
      if (distance > Sight) continue
      steer(other.dx - _dx, other.dy - _dy, 0.25 * seconds)
      steer(x, y, (distance < PersonalSpace ? -14 : 0.2) * seconds)
    }
  }

  flee(x, y, seconds) {
    if ((_x - x).abs + (_y - y).abs > 160) return
    steer(_x - x, _y - y, 25 * seconds)
  }

  fly(seconds) {
    // Turn back from the edges.
    var x = _x.clamp(90, _canvas.width - 90)
    var y = _y.clamp(80, _canvas.height - 150)
    steer(x - _x, y - _y, 6 * seconds)

    var boost = Speed / (_dx * _dx + _dy * _dy).sqrt
    _dx = _dx * boost
    _dy = _dy * boost
    _x = _x + _dx * seconds
    _y = _y + _dy * seconds
  }

  draw() {
    var x = _dx / Speed * 5
    var y = _dy / Speed * 5
    _canvas.polygon([
      [_x + x, _y + y],
      [_x - x - y, _y - y + x],
      [_x - x / 3, _y - y / 3],
      [_x - x + y, _y - y - x]
    ], "#150e20")
  }
}
