/** The page's own elements, around the grid. */

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function download(fileName: string, text: string, type: string): void {
  const link = document.createElement("a");
  link.download = fileName;
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function clearNotice(topic: string): void {
  element(`notice-${topic}`)?.remove();
}

/** Shows a line above the grid, in place of the last one on the same topic. Each action is a button. */
export function showNotice(
  topic: string,
  text: string,
  actions?: Readonly<Record<string, () => void>>,
): void {
  clearNotice(topic);
  const notice = Object.assign(document.createElement("div"), { id: `notice-${topic}`, role: "alert" });
  notice.append(Object.assign(document.createElement("p"), { textContent: text }));
  for (const [label, onclick] of Object.entries(actions ?? { Close: () => clearNotice(topic) })) {
    notice.append(Object.assign(document.createElement("button"), { textContent: label, onclick }));
  }
  element("notices").append(notice);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
