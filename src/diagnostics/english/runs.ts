const FROM_STORED = "The tables are made from what the run stored";

/** Of starting, resuming and reducing a run. */
export const runs = {
  "all-cases-stored": "every case is stored already; to solve the failed ones again, add --retry-failed",
  "folder-locked": "Waiting for process {pid}, which is working in {folder}. If that is no quakesweep, delete {file}.",
  "flags-kept": "The run keeps its {flags:spaces}. To change that, pass {opposites:or}.",
  "damaged-run": "{cause}",
  "damaged-result": "{cause}; solving it again.",
  "on-lambda": "on Lambda",
  "with-jobs": "with {jobs?# job|# jobs}",
  "cases-failed":
    "{cases?# case|# cases} failed, and entered no table. cases.csv gives each reason, and --retry-failed solves them again.",
  "cases-collapsed":
    "{cases?# case|# cases} collapsed. A mean of displacements is that of the survivors; see each table's excluded.",
  reducing: "Reducing the cases: {percent}% done.",
  "further-pass": "Fitting to the cases: pass {number}.",
  resampling: "Resampling for the intervals: {percent}% done.",

  // Reuse, and runs of earlier releases.
  "cases-reused": "Reused {cases?# case|# cases} from {folder}.",
  "nothing-reused": "No case is reused from {folder}, and all are solved anew: {why}.",
  "other-outputs": "it has other outputs than {outputs}",
  "other-version": "it was solved by {solver}, and this is version {version} of {name}",
  "upgrade-keeps-cases":
    "The run in {folder} is made again, and keeps its solved cases. Its results stay there until the new ones are whole.",
  "upgrade-solves-again":
    "The run in {folder} is solved anew: {why}. Its results stay there until the new ones are whole.",
  "upgrade-changes-records":
    "It had {before?# record|# records}. The same sources now give {now:grouped}, of which {changed:grouped} are new or differ, if only in a last digit.",
  "unfinished-run-archived": "An unfinished run of another version is set aside in {folder}.",
  "unfinished-tables-archived": "An unfinished run of other tables or another version is set aside in {folder}.",
  "records-of-earlier-release":
    "The records are as the earlier release read and filtered them. To have that done anew, run the study into the folder; the manual's page on upgrading says when it matters.",
  "outdated-cases":
    "These cases were solved by version {version}. The manual's page on upgrading says which results to compute again.",
  "study-now-refused": "this release would refuse the study, so its results may be wrong. {cause}",

  // A study that was edited after its run.
  "stored-cases-used": "The cases are the {cases?# stored one|# stored ones}, on {records?# record|# records}.",
  "no-record-read": "No record is read again.",
  "flags-still-apply": "The run's own flags still apply to {name}: {flags:flag}.",
  "study-differs": "{name} differs from the run in its {parts:and}, and reduce solves nothing",
  "cases-unchanged": "{fault}: the cases stay as they were solved.",
  "site-table-part": "site table ({example})",
  "records-part": "records ({example})",
  "records-not-compared": `The records{hasSites? and the site table|} could not be compared with the run's: {file} is gone. ${FROM_STORED}.`,
  "inventory-not-compared": `The inventory could not be compared with the run's: {file} is gone. ${FROM_STORED}.`,
  "files-not-compared": `The study's files could not be compared with the run's: {cause}. ${FROM_STORED}.`,
  "needs-plugin": "that needs the --plugin of {analysis}",
  "records-differ": `The records differ from the run's ({example}). Either their files have changed, or this release reads them differently. ${FROM_STORED}; to use the files as they are now, run the study again.`,
  "property-changed": "the {name} of {id} was {was}, and is now {now}",
  "blank-value": "blank",
  "record-gone": "{id} is no longer among them",
  "record-new": "{id} is new",
  "record-changed": "{id} has other samples",
  "record-now-unreadable": "{origin} cannot be read",

  // Tasks that are slow or fail.
  "reduce-task": "A step of the reduction",
  "case-task": "The case of row {row}",
  "shard-task": "The shard of rows {first} to {last}",
  "task-slow": "{task} is slow: {taken:duration} so far, where {expected:duration} was expected.",
  "task-retried": "{task} is tried again: {cause}.",
  "shard-split": "{task} is split, to find the case at fault: {cause}.",
  "case-given-up": "{task} fails, and the run goes on: {cause}.{timedOut? --case-timeout allows more.|}",
  "repeated-event": "{event} ({count:grouped} like this so far.)",

  // AWS.
  "lambda-estimate":
    "Running {shards?# shard|# shards} on {isEmulated?emulated |}Lambda, up to {concurrency} at once, for about {dollars:dollars}.",
  "function-waking":
    "A function has been idle for long, and is being woken. That can take a few minutes, and costs nothing.",
  "complete-in-bucket":
    "The bucket has this run complete already, so nothing is solved. Its cost is that of the earlier run.",
  "damaged-record-in-bucket": "A record in the bucket is damaged, and is stored anew.",
  "notices-cut-short": "Later notices are only in the driver's log.",
} as const;

/** The reasons that a case of any analysis may have. They are short, since millions of rows may have one. */
export const runReasons = {
  "peak-cut-short": "freeVibration may end before the peak; raise it, or use auto",
  "residual-cut-short": "freeVibration ends before the residual displacement has settled",
  "unused-residual-cut-short": "freeVibration ends before the residual displacement has settled, which no table reads",
  "impulse-cut-short": "cycles ends before the peak; raise it, or use auto",
  "never-settled": "the motion had not settled when the longest free vibration ended",
  "unknown-status": "the analysis gave the unknown status {status}",
  "not-finite": "{output} came out as {value}",
  "undeclared-output": "the analysis gave a value for {name}, which is not one of its outputs",
  "no-outcome": "no outcome",
  stopped: "stopped: {cause}{timedOut?; --case-timeout allows more|}",
} as const;
