// A module runs once, however many others import it.
class Text {
  static pad(text, width) {
    return text + " " * (width - text.count).max(0)
  }
}
