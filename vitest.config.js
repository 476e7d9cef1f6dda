import { defineConfig } from "vitest/config";

/** These run what the build makes. The rest run the source, and need only the kernel compiled. */
const BUILT = ["test/browser/**/*.test.ts", "test/cli/**/*.test.ts"];

/** No test is timed, so the limits only catch a hang. */
const TIMEOUTS = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...TIMEOUTS,
          name: "unit",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: BUILT,
          globalSetup: "test/support/setup-unit.ts",
        },
      },
      {
        test: {
          ...TIMEOUTS,
          name: "built",
          include: BUILT,
          globalSetup: "test/support/setup-built.ts",
          expect: { poll: { timeout: 60_000 } },
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
