/** The status and output with which each example ends, for those that end. */
export const ENDINGS = {
  hello: ["Finished", /^Hello, world!\n.*tik-tik-tik!\n$/s],
  tour: ["Finished", /111 steps.*\n165\n\[heron, owl, robin, wren\]\n\[1, 2, 3\]\n$/s],
  classes: ["Finished", /^\(3, 4\) has length 5.*Old Tawny hoots at Jenny.*\[hedges\]\n5\.\.\. 4/s],
  fibers: ["Finished", /55 89\n.*average is 30.*All done/s],
  modules: ["Finished", /Starling ■{20} 40\n.*Bird of the day: \w+/s],
  errors: ["Failed", /Caught: The nest is full.*on purpose.*\[nest line 13\] in checkRoom\(\)/s],
  timers: ["Finished", /^Waking up\.\.\.\n.*chirp.*Quiet again/s],
  fractal: ["Finished", /Painted 240000 pixels/],
};
