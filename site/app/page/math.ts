/** Typesets the formulas of a page. */
import katex from "katex";
import "katex/dist/katex.min.css";

/** Formulas that stand side by side, apart, so that a narrow screen can stack them. */
function sideBySide(tex: string): string[] {
  const parts = tex.split("\\qquad");
  const count = (part: string, pattern: RegExp) => part.match(pattern)?.length ?? 0;
  const isWhole = (part: string) =>
    count(part, /\{|\\begin|\\left\b/g) === count(part, /\}|\\end|\\right\b/g);
  return parts.every(isWhole) ? parts : [tex];
}

for (const element of document.querySelectorAll<HTMLElement>(".arithmatex")) {
  const displayMode = element.tagName === "DIV";
  // The Markdown extension wraps each formula in \( \) or \[ \].
  const tex = (element.textContent ?? "").trim().slice(2, -2);
  element.replaceChildren();
  for (const part of displayMode ? sideBySide(tex) : [tex]) {
    const holder = element.appendChild(document.createElement("span"));
    katex.render(part, holder, { displayMode, throwOnError: false, strict: false });
  }
}
