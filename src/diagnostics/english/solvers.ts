/** Of a solver of the user's own. */
export const solvers = {
  "solver-starts":
    "Running {command} for {cases?# case|# cases}, {jobs} at a time. Each may take up to {seconds:duration}.",
  "solver-cost-unknown":
    "Its cost is not known before its cases run. quakesweep plan estimates it, and --max-cost bounds it.",
  "plugin-reads-files":
    "{path} uses Node's fs, and lists no files. On Lambda it finds only those that its key files lists.",
  "solver-only": "it is for a solver's file",
  "program-too-long": "it ran for more than {seconds:duration}",
  "program-floods": "it printed more than {limit} MB; limits.output allows more",
  "program-fills-folder": "it wrote more than {limit} MB into its folder; limits.folder allows more",
  "program-forks": "it had more than {limit} processes at once; limits.processes allows more",
  "program-killed": "it was killed, most likely for lack of memory",
  "solver-reads-outside":
    "{path}: the command names {file}, which is not in files. An edit to it is not noticed, and it does not go to Lambda. List it in files, or change version when you edit it.",
  "function-timeout-shorter":
    "On Lambda, a case of {name} is stopped after about {most} s, and not {seconds} s. lambda.timeout sets that, up to 900 s.",
  "template-among-files":
    "{path}: {file} has placeholders, but is in files. To have them filled, list it in templates.",
  "if-collapsed-differs":
    "The tables follow the ifCollapsed that {name} had in this run, and not its present one. quakesweep resume with --plugin applies that, and solves nothing again.",
  "trial-failed": "The trial case failed, so there is no estimate of time or cost.",
  "nothing-kept": "No file of this case is stored. To run it again and get its whole folder, add --plugin FILE.",
  "case-files-damaged": "The stored files of this case are damaged. With --plugin FILE, it is run again.",
  "solver-has-no-plots": "a solver's case has files, and no plots",
  "rerun-differs": "When it was run again, the case's status was {status}[: {reason}]",
} as const;

/** The reasons of a solver's cases. */
export const solverReasons = {
  "program-missing": "the program {program} was not found, or the interpreter that its first line names",
  "program-not-started": "the program {program} could not be started ({cause})",
  "program-exit": "the program ended with {isSignal?the signal|exit code} {exit}",
  "program-leaves-processes": "the program ended but left processes running, which were stopped; let it wait for them",
  "program-printed": "Its standard {isError?error|output} ends: {text}",
  "result-missing": "the program wrote no result.json",
  "result-unreadable": "result.json is not an ordinary file of at most 4 MB",
  "result-not-json": "result.json is not one whole JSON object; it holds {text}",
  "result-status": "result.json has the status {status}; write ok, collapsed or failed",
  "result-says-failed": "the program says that it failed[: {reason}]",
  "result-says-collapsed": "the program says that it collapsed",
  "result-lacks-output": "result.json has no value for {output}[, though it has {others}]",
  "result-not-number": "result.json has {value} for {output}, which must be a number",
  "result-has-more": "result.json also has {names}, which outputs does not list",
  "negative-size":
    "{output} is negative, so with ifCollapsed: infinite a collapse may pass a check; give its absolute value, or use blank",
  "kept-file-missing": "keep lists {names}, which the case's folder does not hold",
  "kept-link": "{name} is not kept, since it is a link that leads to no ordinary file",
  "kept-file-too-large": "{name} is not kept, since the files pass {limit} MB; limits.keep allows more",
} as const;
