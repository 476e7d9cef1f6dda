/** What a deployment puts before each function's name, without the dot; "" for none. It stands in the page. */
export function functionNamespace(): string {
  return (
    globalThis.document?.querySelector<HTMLMetaElement>('meta[name="strikegrid-namespace"]')?.content ?? ""
  );
}
