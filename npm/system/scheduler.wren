/* debugger: skip */ /* wren-wasm/system */
class Scheduler {
  static add(callable) {
    add_(Fn.new { callable.call() })
  }

  // Not in the manual, but programs end with it to have their scheduled fibers run.
  static runNextScheduled_() {
    pass_()
    return Fiber.suspend()
  }

  foreign static add_(fn)
  foreign static pass_()
}
