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
  /** By default, arm64. */
  readonly architecture?: "arm64" | "x86_64";
}

/** The function of a solver of the user's. */
export interface DeployedSolver extends Required<Omit<Workers, "bucket" | "reduceFunction">> {
  readonly name: string;
  readonly version: string;
  /** The fingerprint of its limits, its Dockerfile and its other settings for Lambda. */
  readonly settings: string;
}

/** A solver's function takes the place of the one for shards. */
export const workersWith = (workers: Workers, solver: DeployedSolver | undefined): Workers =>
  solver ? { ...workers, ...solver, workerTimeout: Math.max(workers.workerTimeout, solver.workerTimeout) } : workers;

export interface Deployment extends Workers {
  readonly engine: string;
  /** The fingerprint of each plugin's file. */
  readonly plugins: readonly string[];
  readonly solvers?: readonly DeployedSolver[];
  readonly stateMachine: string;
}
