import { defineConfig } from "vitest/config";

// The mode is "test" by default; "browser", "package", "solvers" and "arm64" pick the tests that need more installed,
// "faults" those that wait for things to go wrong, and "docs" those that run the manual's commands.
export default defineConfig(({ mode }) => ({
  test: {
    include: [`test/**/*.${mode}.ts`],
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    maxConcurrency: mode === "docs" ? 2 : 5,
    // This counts only what runs in the test's own thread: not the built command, its workers or the WebAssembly.
    coverage: {
      provider: "v8",
      include: ["{src,functions,infra}/**/*.ts"],
      exclude: ["**/assembly/**", "**/*.generated.ts"],
      reporter: ["text-summary", "html"],
      reportOnFailure: true,
    },
    env: {
      AWS_ACCESS_KEY_ID: "dummy",
      AWS_SECRET_ACCESS_KEY: "dummy",
      AWS_REGION: "us-east-1",
      AWS_EC2_METADATA_DISABLED: "true",
      no_proxy: "*",
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
      CDK_DISABLE_CLI_TELEMETRY: "true",
    },
  },
}));
