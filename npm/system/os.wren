/* debugger: skip */ /* wren-wasm/system */
class Platform {
  foreign static homePath
  foreign static isPosix
  foreign static name
  static isWindows { name == "Windows" }
}

class Process {
  foreign static allArguments
  foreign static arguments
  foreign static cwd
  foreign static pid
  foreign static ppid
  foreign static version
}
