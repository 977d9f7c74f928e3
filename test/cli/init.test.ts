import { expect, test } from "vitest";
import { builtInAnalyses } from "../../src/analyses/domain.ts";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

test.each(builtInAnalyses)("init $name writes a study that runs as it is, with no warning", async ({ name }) => {
  const cwd = scratch();
  const { file } = await cliJson(["init", name], { cwd });
  const { code, stderr, stdout } = await cli(["run", file, "--out", "o", "--json"], { cwd });
  // A run that is slow enough shows its progress.
  expect([code, stderr.replace(/^\[[# .-]+\] .*\n/gm, "")]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toMatchObject({ counts: { failed: 0, collapsed: 0 } });
});
