// A picture above the output. (0, 0) is its top left. A color is a Color or a CSS string, such as "gold".
foreign class Canvas {
  // Shows a new, black canvas of up to 2048 pixels a side.
  #returns = Canvas
  foreign static new(width, height)

  // Its width in pixels.
  #returns = Num
  foreign width

  // Its height in pixels.
  #returns = Num
  foreign height

  // Paints all of it.
  foreign clear(color)

  // Paints one pixel.
  foreign pixel(x, y, color)

  // Fills a rectangle.
  foreign rect(x, y, width, height, color)

  // Fills a circle.
  foreign circle(x, y, radius, color)

  // Fills the shape whose corners are a list of [x, y].
  foreign polygon(points, color)

  // Draws a line.
  foreign line(x1, y1, x2, y2, thickness, color)

  // Writes a string, with its top left at (x, y).
  foreign text(text, x, y, size, color)

  // How wide the string would be.
  #returns = Num
  foreign textWidth(text, size)

  // Calls the function before each frame, with the time since the last.
  #block = "seconds"
  foreign onFrame(fn)

  // Ends the calls that onFrame began.
  foreign stop()
}

// A color to draw with.
foreign class Color {
  // Each from 0 to 255.
  #returns = Color
  foreign static rgb(red, green, blue)

  // The hue in degrees; the others from 0 to 100.
  #returns = Color
  foreign static hsl(hue, saturation, lightness)

  // The same color, from 0 (invisible) to 1 (solid).
  #returns = Color
  foreign fade(opacity)
}

// Keys, while the canvas has the focus: "left", "right", "up", "down", "space", "enter", "a", "1" and so on.
class Keyboard {
  // Whether the key is held.
  #returns = Bool
  foreign static isDown(key)

  // Whether it went down since the last frame. In a timer, since that timer's last call.
  #returns = Bool
  foreign static wasPressed(key)
}

// The mouse or a finger, over the canvas.
class Pointer {
  // Pixels from the left.
  #returns = Num
  foreign static x

  // Pixels from the top.
  #returns = Num
  foreign static y

  // Whether it is held down.
  #returns = Bool
  foreign static isDown

  // Whether it went down since the last frame. In a timer, since that timer's last call.
  #returns = Bool
  foreign static wasPressed
}
