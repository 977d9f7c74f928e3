// How a case ended. Tables count each kind, and leave some out.

export const STATUSES = ["ok", "jump", "collapsed", "failed"] as const;
export type Status = (typeof STATUSES)[number];
export const JUMP = STATUSES.indexOf("jump");
export const COLLAPSED = STATUSES.indexOf("collapsed");
export const FAILED = STATUSES.indexOf("failed");
