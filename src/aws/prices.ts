import type { Usage } from "../sweep/schedule/dispatcher.ts";

/** US dollars in us-east-1, before any free tier. */
const PRICES = {
  gigabyteSecond: { arm64: 0.0000133334, x86_64: 0.0000166667 },
  invoke: 0.2e-6,
  write: 0.005e-3,
  read: 0.0004e-3,
};

/** The size at which a function has one whole vCPU. */
export const WORKER_MEMORY_MB = 1769;
export const DRIVER_MEMORY_MB = 1024;

/** An assumption, never measured: how much longer a case takes on an arm64 function than on the reference machine. */
export const LAMBDA_SLOWNESS = 2.5;
/** Also assumed: an invoke's time on S3 and in the runtime. */
export const INVOKE_OVERHEAD_SECONDS = 0.08;

/** Each invoke writes one object and reads a few, and its object is read once more. */
export function dollarsFor(
  { invokes, milliseconds }: Pick<Usage, "invokes" | "milliseconds">,
  memory: number = WORKER_MEMORY_MB,
  architecture: keyof typeof PRICES.gigabyteSecond = "arm64",
): number {
  return (
    (milliseconds / 1000) * (memory / 1024) * PRICES.gigabyteSecond[architecture] +
    invokes * (PRICES.invoke + PRICES.write + 4 * PRICES.read)
  );
}
