// Every whole-number constant of the VM's stages, and what reaches it. The test fails on one that is in neither table.

const INSTRUCTIONS = ["instructions", "instructions in a loop at the top level", "instructions after a yield"];

/** A name stands for that shape or quantity at the constant's value; `[name, unit]`, at the value divided by `unit`. */
export const bounds = {
  "bytecode.MaxArguments": ["arguments"],
  "bytecode.MaxFields": ["fields", "inherited fields", "static fields"],
  "bytecode.OperatorWindow": ["registers"],

  "syntax.MaxCaptures": ["captures"],
  "syntax.MaxErrors": ["compile errors"],
  "syntax.MaxNesting": ["nested lists", "nested loops"],
  "syntax.exactDigits": ["digits of a number"],
  "syntax.levelsPerRequest": ["nested lists", "nested loops"],
  "syntax.maxConstants": ["constants"],
  "syntax.maxFields": ["fields"],
  "syntax.maxInterpolations": ["nested interpolations"],
  "syntax.maxJump": [["statements to jump over", 2]],
  "syntax.maxLocals": ["locals"],
  "syntax.maxModuleVariables": ["module variables", "methods of a class"],
  "syntax.maxNameLength": ["letters of a name"],
  "syntax.maxParameters": ["arguments"],
  "syntax.pollInterval": ["bytes of a literal", ["elements of a literal", 2]],

  "compiler.maxConcatParts": ["parts of an interpolation"],
  "compiler.maxStagger": ["calls in a chain"],
  "compiler.pollInterval": ["calls in a chain", "elements of a literal"],

  "heap.MaxSmall": [
    "bytes of a string",
    "bytes of a literal",
    ["elements of a list", 8],
    ["elements of a literal", 8],
    ["captures", 8],
    ["registers", 8],
    ["static fields", 8],
    ["instructions in a callee", 24],
    ["frames of a fiber", 32],
  ],
  "heap.MaxUnshrunk": ["elements of a list"],
  "heap.minTwoEnded": ["elements of a list"],
  "heap.MinShared": ["bytes of a string", "parts of an interpolation"],
  "heap.bulkStep": ["bytes of a string", "bytes of a literal", ["elements of a list", 8], ["keys of a map", 16]],
  "heap.capacity": [["classes at one call", 2], "superclasses"],
  "heap.longestPiece": ["elements of a list", "captures", ["keys of a map", 2], ["frames of a fiber", 4]],
  "heap.maxKnownSites": ["calls within calls, collected at the bottom"],
  "heap.maxLookBack": ["instructions of an argument"],
  "heap.maxMethodCache": [["methods of a class", 16]],
  "heap.minMethodCache": [["classes at one call", 16]],
  "heap.shortWorkList": ["elements of a list"],
  "heap.shortOperation": ["bytes of a string", "keys of a map"],
  "heap.stackSlack": [["frames of a fiber", 32]],
  "heap.minCycleHeap": ["bytes of a string"],
  "heap.minGrowth": ["bytes of a string"],
  "heap.MinMapCapacity": ["keys of a map"],
  "heap.pageSize": ["bytes of a string", ["elements of a list", 8], ["registers", 8]],
  "heap.smallHeap": ["bytes of a string"],
  "heap.step": ["elements of a literal"],
  "heap.StepsPerStride": ["elements of a list"],
  "heap.workPerPoll": ["bytes of a string", "elements of a list"],

  "interp.CounterBits": ["bits of a number"],
  "interp.largestSpare": [["frames of a fiber", 32]],
  "interp.longestLimitTrace": ["frames of a fiber"],
  "interp.longestTrace": ["frames of a fiber", "fibers that wait"],
  "interp.step": ["bytes of a string"],
  "interp.maxTargets": ["classes at one call", "hot functions"],

  "codegen.batchInstrs": [["hot functions", 22]],
  "codegen/analysis.chunkFacts": [["passes of the generator", 128]],
  "codegen/emit.counterWidth": ["bits of a number"],
  "codegen/emit.elementWidth": ["bits of a number"],
  "codegen/emit.inliningBudget": [
    ["calls in a function", 8],
    ["calls in a function", 3],
  ],
  "codegen/emit.largestUnchecked": [
    ["fields", 8],
    ["captures", 8],
    ["elements of a literal", 8],
  ],
  "codegen/analysis.loopWidth": ["bits of a number"],
  // These two are met at a size that depends on the code, so each is tried at several.
  "codegen/emit.MaxEffort": [20, 50, 200].map((thousands) => ["passes of the generator", thousands * 1000]),
  "codegen/emit.MaxUnitBytes": [1, 4, 8].map((thousands) => ["exits that store many registers", thousands * 1000]),
  "codegen.maxEntries": ["yields in a loop"],
  "codegen/emit.maxInlineDepth": ["calls within calls"],
  "codegen/analysis.MaxLoopNest": ["nested loops", "nested for loops"],
  "codegen.maxModules": ["hot functions"],
  "codegen.maxRegionInstrs": [...INSTRUCTIONS, ["yields in a loop", 4]],
  "codegen/analysis.MaxRegisters": [
    "registers",
    ["registers set aside for chains", 8],
    ["registers set aside for chains", 4],
  ],
  "codegen/emit.MaxWeight": ["calls within calls", "frames of a fiber"],
  "codegen/analysis.MaxWidth": ["bits of a number"],
  "codegen.minSpan": ["instructions in a callee"],
  "codegen/emit.smallCallee": ["instructions in a callee"],
  "codegen.sortedUnits": ["hot functions"],
  "codegen/emit.textWidth": ["bits of a number"],
  "codegen/emit.tinyCallee": ["instructions in a callee"],
};

/** A name that ends so says what something is taken to cost, and needs no listing. */
export const COST = /(Cost|Work)$/;

/** By why no shape or quantity reaches them. */
export const otherConstants = {
  "a layout, a mask or a code": `
    bytecode.InstrSize syntax.emptySymbol syntax.nodeSize syntax.stateLocals syntax.topLevel
    heap.CachedMethodSize heap.CharacterSize heap.ClassInfoSize heap.ClassSpread heap.FNVOffset heap.FNVPrime
    heap.ListSize heap.MethodKindBits heap.ValueSize heap.goldenRatio heap.halfInfinity heap.halfNaN
    heap.halfSign heap.markWords heap.ownMethodSize heap.referenceFalse heap.referenceNull heap.referenceTrue
    heap.sizeClassCount heap.alignment heap.slack heap.values heap.wasmPageSize
    heap.MarkMask heap.MarksOffset heap.PageMask
    heap.NewField interp.libraryAllocator interp.unused
    codegen/emit.anyLoop codegen/emit.budgetLocal codegen/support.callback codegen/support.codeStart
    codegen/emit.fpLocal codegen/emit.OutsideLoops
    codegen/support.minTableSize codegen.mostUnits codegen/emit.ranges codegen/support.slots codegen/emit.valueSize
    codegen/emit.WholeFunction`,
  "what something is taken to cost": `
    syntax.functionSize syntax.symbolSize compiler.instructionSize heap.goBytesPerVM heap.valuesPerStep
    heap.notesSize interp.layoutSize interp.perInstr interp.perName interp.usualSlowdown interp.workPerCharacter
    codegen/emit.dependencySize codegen/emit.exitSize codegen/emit.fillSize codegen/emit.frameOverhead
    codegen/emit.instructionEffort
    codegen/support.MapSize codegen/support.RangeFrom codegen/support.RangeSize codegen/support.RangeTo
    codegen/emit.meetEffort codegen/support.NativeUnit codegen.unitInstrs codegen/emit.workPerUnit`,
  "when something is done, which no script can see": `
    heap.chargePerCheck heap.maxSearched heap.hintedRuns heap.methodCacheShare heap.worthSweeping interp.batchSize
    heap.alwaysRehearsed heap.bytesPerStep heap.bytesPerTurn heap.leastCycleRoom heap.mostBytesPerTurn
    heap.smallObject interp.stridesPerReading
    interp.goTurnInterval interp.interruptInterval interp.resumesPerHeat interp.taskSlice interp.timedSlice
    interp.UntimedSlice codegen.deoptLimit codegen/emit.effortPerRequest
    codegen.frequentCalls codegen.heatPeriod codegen.loopPatience
    codegen.advance codegen.batchPrice codegen.bytesPerInstr codegen.callPeriods codegen.coldBytes
    codegen.deoptsPerPeriod codegen.largeProgram codegen.longestCutSlice codegen.maxPatience codegen.provenPeriods
    codegen.quietPeriods codegen.shortCallsKept codegen.shortRun codegen.smallProgram codegen.smallShare codegen.span
    codegen.warmPeriods interp.fewCalls`,
  "only a debugger or a profiler meets it, in their tests": `
    interp.maxCallers debugger.maxFramesShown interp.longestEvaluation
    profiler.maxFramesSampled profiler.maxSteps profiler.minSlice profiler.quickCallsTimed`,
  "it bounds a search of callers, which only transfers make longer": "interp.importDepth",
  "only the commands meet it, in their tests": "interp.leastDepthStep interp.usualDepth",
  "it has a test of its own in compiler/reuse_test.go": "compiler.maxKeptStrings compiler.maxShortSource",
  "it has a test of its own in size-bounds.test.js": `
    heap.MaxClasses heap.maxListLength heap.maxStringLength interp.innermostKept interp.outermostKept
    interp.wholeRange`,
  "it is the host that meets it, in the tests of limits, of memory and of generated code": `
    heap.goHome heap.goKeeps heap.goMargin heap.goRecords heap.smallestLoan heap.spare
    heap.emergencyBytes heap.graceBytes heap.maxGrowthStep heap.maxOverdraft
    heap.maxRoomyStacks heap.minGrowthStep heap.pageCount
    interp.MaxEntries interp.compileAllowance codegen.maxBytes codegen.maxRefusals`,
};
