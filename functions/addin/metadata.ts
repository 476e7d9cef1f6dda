/** What the build writes from the declarations: functions.json for Excel, and the manifest's support page. */
import type { WorksheetFunction } from "../worksheet/common/declaration";
import { WORKSHEET_FUNCTIONS } from "../worksheet";

/** We broadcast and coerce for ourselves. */
const ANY_MATRIX = { type: "any", dimensionality: "matrix" };

export const METADATA = {
  // Without this, one error cell in a book would fail the whole call.
  allowErrorForDataTypeAny: true,
  functions: WORKSHEET_FUNCTIONS.map(({ name, description, parameters }) => ({
    id: name,
    name,
    description,
    parameters: parameters.map(({ name, description, optional }) => ({
      name,
      description,
      ...ANY_MATRIX,
      ...(optional && { optional }),
    })),
    result: ANY_MATRIX,
    options: { cancelable: true, requiresAddress: true },
  })),
};

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function helpFor({ name, description, parameters }: WorksheetFunction): string {
  const names = parameters.map(({ name, optional }) => (optional ? `[${name}]` : name));
  const items = parameters.map(({ name, description }) => `<li><b>${name}</b>: ${escaped(description)}</li>`);
  return `<h2 id="${name}">${name}</h2>
<p>${escaped(description)}.</p>
<p><code>=${name}(${names.join(", ")})</code></p>
<ul>${items.join("")}</ul>`;
}

export const HELP_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Strikegrid functions</title>
<body style="font: 15px/1.5 system-ui, sans-serif; max-width: 50em; margin: auto; padding: 1em">
<h1>Strikegrid functions</h1>
<p>To see why a cell is an error, select it with the pane open: Home &gt; Strikegrid.</p>
${WORKSHEET_FUNCTIONS.map(helpFor).join("\n")}
</body>
</html>
`;
