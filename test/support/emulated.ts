import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { freshAccount } from "../../emulator/account.ts";
import { BUCKET } from "../../emulator/names.ts";
import { startEmulator } from "../../local/emulator/emulator.ts";
import { cli, cliJson, start, until } from "./cli.ts";

/** One emulator for a file's tests. Every call is held against its caller's policy in the template. */
export function useEmulator(props = {}) {
  const aws = { calls: [], denied: [] };
  const onAws =
    (run) =>
    (args, options = {}) =>
      run([...args, "--runner", "aws"], { ...options, env: { ...aws.env, ...options.env } });
  const urlOf = (key) => `http://127.0.0.1:${aws.ports.s3}/${BUCKET}/${key}`;
  beforeAll(async () => {
    // The user's own AWS settings are blanked, since a child's environment is merged with ours.
    const emulator = await startEmulator(props);
    const blanked = Object.fromEntries(
      Object.keys(process.env).flatMap((name) => (name.startsWith("AWS_") ? [[name, undefined]] : [])),
    );
    Object.assign(aws, emulator, {
      env: { ...blanked, ...emulator.env },
      cli: onAws(cli),
      json: onAws(cliJson),
      start: onAws(start),
      // These two go straight to the stand-in, past the gateway and its policies.
      put: (key, body) => fetch(urlOf(key), { method: "PUT", body }),
      get: async (key) => Buffer.from(await (await fetch(urlOf(key))).arrayBuffer()),
      idle: () =>
        until(
          () =>
            aws.gateway.inFlight === 0 &&
            [...aws.plane.executions.values()].every(({ status }) => status !== "RUNNING"),
        ),
    });
    aws.gateway.observe = ({ caller, action, resource, method }, allowed) =>
      (allowed ? aws.calls : aws.denied).push({ caller, action, resource, method });
  });
  afterEach(() => {
    aws.gateway.intercept = undefined;
    aws.plane.quota = 10;
    aws.plane.account = freshAccount();
    expect(aws.denied.splice(0)).toEqual([]);
  });
  afterAll(() => aws.stop());
  return aws;
}

/** The task that an invoke carries, if the call is one of a worker. */
export function taskOf(call) {
  const task = call.action === "lambda:InvokeFunction" ? JSON.parse(call.body.toString()) : undefined;
  return task?.kind ? task : undefined;
}
