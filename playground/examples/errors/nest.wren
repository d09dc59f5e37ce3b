class Nest {
  construct new(room) {
    _room = room
    _eggs = 0
  }

  lay() {
    checkRoom()
    _eggs = _eggs + 1
  }

  checkRoom() {
    if (_eggs == _room) Fiber.abort("The nest is full.")
  }
}
