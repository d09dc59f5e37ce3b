// Timer is a foreign class: it is written in JavaScript.
// The "JS bindings" panel shows how.
import "timer" for Timer

// sleep pauses this fiber. Output appears as it is printed.
for (letter in "Waking up...\n") {
  System.write(letter)
  Timer.sleep(40)
}

// every and after call a function later.
var chirps = 0
var song = Timer.every(250) {
  chirps = chirps + 1
  System.print("chirp " * chirps)
}

Timer.after(1400) {
  song.cancel()
  System.print("Quiet again after %(Timer.now.round) ms.")
}

// The run goes on until no timer is left.
System.print("The script has ended, but the song has not.")
