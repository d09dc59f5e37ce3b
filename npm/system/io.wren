/* debugger: skip */ /* wren-wasm/system */
class Directory {
  foreign static create(path)
  foreign static delete(path)
  foreign static exists(path)
  static list(path) { File.afterTurn_(list_(path)) }

  foreign static list_(path)
}

// files.js has the same numbers.
class FileFlags {
  static readOnly { 1 }
  static writeOnly { 2 }
  static readWrite { 4 }
  static sync { 8 }
  static create { 16 }
  static truncate { 32 }
  static exclusive { 64 }
}

foreign class File {
  construct closed_() {}

  static create(path) { openWithFlags(path, FileFlags.writeOnly | FileFlags.create | FileFlags.truncate) }
  static create(path, fn) { create(path).closeAfter_(fn) }
  static open(path) { openWithFlags(path, FileFlags.readOnly) }
  static open(path, fn) { open(path).closeAfter_(fn) }
  static openWithFlags(path, flags, fn) { openWithFlags(path, flags).closeAfter_(fn) }

  static openWithFlags(path, flags) {
    var file = closed_()
    file.open_(path, flags)
    return file
  }

  static read(path) {
    var file = open(path)
    var text = afterTurn_(file.readNext_())
    var more = text
    // Pipes, and the files of /proc, do not know their size.
    while (more != "") {
      more = afterTurn_(file.readNext_())
      if (more != "") text = text + more
    }
    return text
  }

  foreign static delete(path)
  foreign static exists(path)
  foreign static realPath(path)
  foreign static size(path)

  isOpen { descriptor != -1 }
  stat { Stat.new_(stat_) }
  readBytes(count) { readBytes(count, 0) }
  readBytes(count, offset) { File.afterTurn_(readBytes_(count, offset)) }

  foreign descriptor
  foreign size
  foreign close()
  foreign writeBytes(bytes)
  foreign writeBytes(bytes, offset)

  // Catching an error loses its trace, so leave alone one that will end the run.
  closeAfter_(fn) {
    var fiber = isTrying_ ? Fiber.new { fn.call(this) } : null
    var result = fiber ? fiber.try() : fn.call(this)
    while (fiber && !fiber.isDone) result = fiber.try(Fiber.yield(result))
    close()
    if (fiber && fiber.error != null) Fiber.abort(fiber.error)
    return result
  }

  // Lets scheduled fibers run, as every file operation does.
  static afterTurn_(result) {
    pass_()
    return result
  }

  foreign static pass_()
  foreign isTrying_
  foreign open_(path, flags)
  foreign readBytes_(count, offset)
  foreign readNext_()
  foreign stat_
}

class Stat {
  construct new_(fields) { _fields = fields }

  static path(path) { new_(fields_(path)) }
  foreign static fields_(path)

  blockCount { _fields["blockCount"] }
  blockSize { _fields["blockSize"] }
  device { _fields["device"] }
  group { _fields["group"] }
  inode { _fields["inode"] }
  isDirectory { _fields["isDirectory"] }
  isFile { _fields["isFile"] }
  linkCount { _fields["linkCount"] }
  mode { _fields["mode"] }
  size { _fields["size"] }
  specialDevice { _fields["specialDevice"] }
  user { _fields["user"] }
}

class Stdin {
  foreign static isRaw
  foreign static isRaw=(value)
  foreign static isTerminal

  // The two that take give false while they need more input.
  static readByte() {
    var byte
    while ((byte = takeByte_()) == false) fill_()
    return byte
  }

  static readLine() {
    var line
    while ((line = takeLine_()) == false) fill_()
    return line
  }

  foreign static fill_()
  foreign static takeByte_()
  foreign static takeLine_()
}

class Stdout {
  foreign static flush()
}
