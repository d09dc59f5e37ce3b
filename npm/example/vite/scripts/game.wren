// Change this file or pieces.wren while you play: the score stays.

import "host" for Screen
import "./pieces" for Basket, Seed

var Sky = "#dff1ff"

class Game {
  construct new() {
    _basket = Basket.new()
    _seed = Seed.new(_basket.x)
    _score = 0
  }

  update(seconds) {
    _basket.update(seconds)
    _seed.update(seconds)
    if (_seed.y < _basket.y) return
    if (_basket.isUnder(_seed)) _score = _score + 1
    _seed = Seed.anywhere
  }

  draw() {
    Screen.fill(Sky, 0, 0, Screen.width, Screen.height)
    _seed.draw()
    _basket.draw()
    Screen.say("Score: %(_score)")
  }
}

var game = Game.new()
