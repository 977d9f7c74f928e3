import { Validations } from "aws-cdk-lib";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";

type Access = Partial<Record<"GetObject" | "PutObject" | "DeleteObject", readonly string[]>>;

const SHARD_READS = ["records/*", "runs/*/cancelled", "partial/*/pages/*", "partial/*/shards/*"];

/** The keys that each party touches, in the layout of src/aws/s3-store.ts. */
export const BUCKET_ACCESS = {
  shard: { GetObject: SHARD_READS, PutObject: ["partial/*/shards/*"] },
  solver: { GetObject: SHARD_READS, PutObject: ["partial/*/shards/*", "runs/*/store/files/*"] },
  reduce: {
    GetObject: ["runs/*/cases/*", "runs/*/reduction", "partial/*"],
    PutObject: ["runs/*/cases/*", "runs/*/reduction", "partial/*/sums/*"],
    DeleteObject: ["partial/*/shards/*", "partial/*/sums/*"],
  },
  drive: {
    GetObject: ["partial/*/pages/*", "runs/*/cancelled", "runs/*/reduction", "runs/*/ledger/*", "runs/*/notices"],
    PutObject: ["runs/*/ledger/*", "runs/*/failures", "runs/*/notices"],
  },
  operator: {
    GetObject: ["records/*", "runs/*", "partial/*"],
    PutObject: ["records/*", "runs/*", "partial/*/pages/*", "partial/*/shards/*"],
    DeleteObject: [
      "runs/*/cancelled",
      "runs/*/failures",
      "runs/*/reduction",
      "runs/*/cases/*",
      "runs/*/store/files/*",
      "partial/*/shards/*",
      "partial/*/sums/*",
    ],
  },
} as const satisfies Record<string, Access>;

export const allow = (actions: readonly string[], resources: readonly string[]): PolicyStatement =>
  new PolicyStatement({ actions: [...actions], resources: [...resources] });

/** Accepts a cdk-nag finding on a construct, with the reason. */
export function acknowledge(construct: Construct, id: string, reason: string): void {
  Validations.of(construct).acknowledge({ id: `AwsSolutions-${id}`, reason });
}

/** Everyone may list the bucket, since without that a missing key answers 403 and not 404. */
export function bucketStatements(bucket: IBucket, access: Access): PolicyStatement[] {
  const arnsOf = (keys: readonly string[]): string[] => keys.map((key) => bucket.arnForObjects(key));
  const statements = Object.entries(access).map(([action, keys]) => allow([`s3:${action}`], arnsOf(keys)));
  return [allow(["s3:ListBucket"], [bucket.bucketArn]), ...statements];
}

export function acknowledgeKeys(construct: Construct, bucketId: string, access: Access): void {
  for (const key of new Set(Object.values(access).flat())) {
    acknowledge(
      construct,
      `IAM5[Resource::<${bucketId}.Arn>/${key}]`,
      "Run ids, hashes and ranges of cases are made at run time; each action has only the keys that it uses.",
    );
  }
}
