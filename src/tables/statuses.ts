// How a case ended. In a `jump`, the ductility jumped past its target.

export const STATUSES = ["ok", "jump", "collapsed", "failed"] as const;
export type Status = (typeof STATUSES)[number];
export const JUMP = STATUSES.indexOf("jump");
export const COLLAPSED = STATUSES.indexOf("collapsed");
export const FAILED = STATUSES.indexOf("failed");
