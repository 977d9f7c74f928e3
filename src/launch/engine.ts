// The entry of the script that the command and its workers share. Each evaluates its own part alone.

export const command = (): Promise<typeof import("../cli/main.ts")> => import("../cli/main.ts");
export const worker = (): Promise<typeof import("../local/thread.ts")> => import("../local/thread.ts");
