import { expect, it } from "vitest";
import { readVersion, versioned, versionOf } from "../../cli/version";

const manifest = (version, url = "a") => `<Version>${version}</Version>\n<Url>${url}</Url>`;

it.each([
  ["a first deployment", undefined, "1.0.2.0"],
  ["the same manifest", manifest("1.0.2.0"), "1.0.2.0"],
  ["the same, raised before", manifest("1.0.2.7"), "1.0.2.7"],
  ["the same, with other line ends", manifest("1.0.2.7").replace("\n", "\r\n"), "1.0.2.7"],
  ["a changed one", manifest("1.0.2.0", "b"), "1.0.2.1"],
  ["a changed one, by number and not by text", manifest("1.0.10", "b"), "1.0.10.1"],
  ["a changed one whose last part is full", manifest("1.0.2.99999", "b"), "1.0.3.0"],
  ["an older release's", manifest("1.0.1.9", "b"), "1.0.2.0"],
])("chooses the version after %s", (_, earlier, expected) => {
  expect(versionOf(versioned(manifest("1.0.2.0"), earlier))).toBe(expected);
});

it("sets a version that is asked for, unless Office would keep the earlier one", () => {
  expect(versioned(manifest("1.0.2.0"), manifest("2.0", "b"), "2.1")).toBe(manifest("2.1"));
  expect(versioned(manifest("1.0.2.0"), manifest("2.0"), "2.0")).toBe(manifest("2.0"));
  expect(() => versioned(manifest("1.0.2.0"), manifest("2.0", "b"), "2.0")).toThrow("Give 2.0.0.1 or more");
});

it.each(["", "0.2.0", "1.2.3.4.5", "1.x", "1.100000", "v2"])("refuses %j as a version", (text) => {
  expect(() => readVersion(text)).toThrow("--manifest-version");
});
