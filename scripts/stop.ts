/** Stops what `npm start` started, and takes a side-loaded add-in out of Excel. */
import { logErrorMessage } from "office-addin-cli";
import { stopAll } from "./running";

try {
  const stopped = await stopAll();
  for (const manifest of new Set(stopped.flatMap(({ manifest }) => manifest ?? []))) {
    const { unload } = await import("./side-load");
    await unload(manifest);
  }
  const urls = [...new Set(stopped.map(({ url }) => url))];
  console.log(urls.length > 0 ? `Stopped ${urls.join(" and ")}` : "Nothing was running.");
} catch (error) {
  logErrorMessage(error);
  process.exitCode = 1;
}
