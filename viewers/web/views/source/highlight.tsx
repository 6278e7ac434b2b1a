import type { JSX } from "preact";

const keywords =
  "ann|annotation|any|array|bool|constraint|diff|div|else|elseif|endif|enum|false|float|" +
  "function|if|in|include|int|intersect|let|maximize|minimize|mod|not|of|opt|output|par|" +
  "predicate|satisfy|set|solve|string|subset|test|then|true|union|var|where|xor";
function tokensWith(strings: string, words: string): RegExp {
  return new RegExp(
    String.raw`(%.*|/\*.*?(?:\*/|$))|(${strings})|(${words})|\b(\d+(?:\.\d+)?)\b`,
    "g",
  );
}
const inQuotes = String.raw`"(?:\\.|[^"\\])*"`;
const miniZinc = tokensWith(inQuotes, String.raw`\b(?:${keywords})\b`);
const prolog = tokensWith(
  String.raw`${inQuotes}|\B'(?:\\.|[^'\\])*'`,
  String.raw`<=>|==>|:-|\s[\\|](?=\s|$)|^\w+\s*@|\bchr_\w+`,
);
const classes = ["comment", "string", "keyword", "number"];

/** Colours lines of MiniZinc or of Prolog. A block comment may run over several. */
export function highlighted(file: string, lines: string[]): (string | JSX.Element)[][] {
  const token = /\.(pl|pro|chr)$/.test(file) ? prolog : miniZinc;
  let inComment = false;
  return lines.map((line) => {
    const close = line.indexOf("*/");
    let at = !inComment ? 0 : close < 0 ? line.length : close + 2;
    inComment &&= close < 0;
    const parts: (string | JSX.Element)[] = at
      ? [<span class="comment">{line.slice(0, at)}</span>]
      : [];
    token.lastIndex = at;
    for (let found = token.exec(line); found; found = token.exec(line)) {
      const [text, ...groups] = found;
      parts.push(
        line.slice(at, found.index),
        <span class={classes[groups.indexOf(text)]}>{text}</span>,
      );
      inComment = text.startsWith("/*") && !text.endsWith("*/");
      at = token.lastIndex;
    }
    return [...parts, line.slice(at)];
  });
}
