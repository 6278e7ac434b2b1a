// Parameters as text, for a request or for the page's own address.

export type Parameters = Record<string, string | number | boolean | undefined>;

/** In the order of their names, so that equal parameters give equal text. */
export function encode(parameters: Parameters): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== false && value !== "") {
      search.set(name, value === true ? "1" : String(value));
    }
  }
  search.sort();
  return search.toString();
}
