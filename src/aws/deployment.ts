/** The description of the stack output that holds a Deployment as JSON. */
export const DEPLOYMENT_OUTPUT = "Read by the quakesweep command";

/** The stack's resources, as the driver function gets them in its environment. */
export interface Workers {
  readonly bucket: string;
  readonly shardFunction: string;
  readonly reduceFunction: string;
  readonly workerMemory: number;
  /** Seconds. */
  readonly workerTimeout: number;
}

export interface Deployment extends Workers {
  readonly engine: string;
  /** The fingerprint of each plugin's file. */
  readonly plugins: readonly string[];
  readonly stateMachine: string;
}
