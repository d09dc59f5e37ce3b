import "host" for Keys, Screen
import "random" for Random

var BasketSpeed = 320
var BasketWidth = 60
var FallSpeed = 200
var Wind = Random.new()

class Basket {
  construct new() {
    _x = Screen.width / 2
  }

  x { _x }
  y { Screen.height - 20 }
  isUnder(seed) { (seed.x - _x).abs <= BasketWidth / 2 }

  update(seconds) {
    if (Keys.isDown("ArrowLeft")) _x = _x - BasketSpeed * seconds
    if (Keys.isDown("ArrowRight")) _x = _x + BasketSpeed * seconds
    _x = _x.clamp(BasketWidth / 2, Screen.width - BasketWidth / 2)
  }

  draw() { Screen.fill("#8a5a2b", _x - BasketWidth / 2, y, BasketWidth, 20) }
}

class Seed {
  construct new(x) {
    _x = x
    _y = 0
  }

  static anywhere { Seed.new(Wind.float(10, Screen.width - 10)) }

  x { _x }
  y { _y }
  update(seconds) { _y = _y + FallSpeed * seconds }
  draw() { Screen.fill("#2f7d32", _x - 5, _y - 5, 10, 10) }
}
