// Reads JSON without rounding its large integers.

/** An integer is a bigint only if a number cannot hold it. */
export type Exact = number | bigint;

const token = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function parseExactly(text: string): unknown {
  if (!/[^\d.]\d{16,}[,\]}\s]/.test(text)) {
    return JSON.parse(text);
  }
  const marked = text.replace(token, (each) =>
    /^-?\d+$/.test(each) && !Number.isSafeInteger(Number(each)) ? `{"$integer":"${each}"}` : each,
  );
  return JSON.parse(marked, (_key, value: { $integer?: string } | null) =>
    value?.$integer === undefined ? value : BigInt(value.$integer),
  );
}
