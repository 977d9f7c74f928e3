export const REGION = "us-east-1";
export const BUCKET = "quakesweep-emulated";
/** The access key of whoever holds the operator policy. A role's key is its logical id. */
export const OPERATOR_KEY = "dummy";
export const ACCOUNT = "000000000000";

export const arnOf = (service: string, resource: string): string =>
  `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
