// The canvas, in pixels from its top left corner.
foreign class Screen {
  #returns = "Num"
  foreign static width
  #returns = "Num"
  foreign static height
  // Paints a rectangle in a CSS colour.
  #parameters = "color, x, y, width, height"
  foreign static fill(p0,p1,p2,p3,p4)
  // Shows a line of text under the canvas.
  #parameters = "text"
  foreign static say(p0)
}

foreign class Keys {
  // Whether a key, such as "ArrowLeft", is held.
  #parameters = "key"
  #returns = "Bool"
  foreign static isDown(p0)
}
