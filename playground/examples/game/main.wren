import "canvas" for Canvas, Keyboard, Pointer
import "pieces" for Ball, Brick, Paddle, Width, Height

class Game {
  construct new() {
    _paddle = Paddle.new()
    _ball = Ball.new()
    restart("Space or tap to serve")
  }

  restart(message) {
    _bricks = Brick.wall(5, 10)
    _score = 0
    _lives = 3
    _message = message
  }

  update(seconds) {
    _paddle.update(seconds)

    // While a message shows, the ball waits on the paddle.
    if (_message) {
      _ball.restOn(_paddle)
      if (Keyboard.wasPressed("space") || Pointer.wasPressed) {
        _message = null
      }
      return
    }

    // Small steps keep a fast ball from jumping over a brick.
    for (step in 1..8) {
      _ball.move(seconds / 8)
      if (_ball.touches(_paddle)) _ball.bounceOffPaddle(_paddle)
      breakBrick()
    }
    if (_bricks.isEmpty) return finish("You win!")
    if (_ball.isLost) loseLife()
  }

  breakBrick() {
    for (brick in _bricks) {
      if (_ball.touches(brick)) {
        _ball.bounceOffBrick(brick)
        _bricks.remove(brick)
        _score = _score + 10
        return
      }
    }
  }

  loseLife() {
    _lives = _lives - 1
    _message = "Space or tap to serve"
    if (_lives == 0) finish("Game over.")
  }

  finish(result) {
    System.print("%(result) You scored %(_score).")
    restart("%(result) Score %(_score). Again?")
  }

  draw(canvas) {
    canvas.clear("#171426")
    for (brick in _bricks) brick.draw(canvas)
    _paddle.draw(canvas)
    _ball.draw(canvas)

    canvas.text("Score %(_score)", 20, 18, 20, "white")
    for (life in 0..._lives) {
      canvas.circle(Width - 28 - life * 22, 28, 7, "#ff8a80")
    }
    if (_message) {
      var x = (Width - canvas.textWidth(_message, 26)) / 2
      canvas.text(_message, x, 290, 26, "white")
    }
  }
}

var canvas = Canvas.new(Width, Height)
var game = Game.new()

canvas.onFrame {|seconds|
  game.update(seconds)
  game.draw(canvas)
}

System.print("Steer with ← and →, the mouse or a finger.")
