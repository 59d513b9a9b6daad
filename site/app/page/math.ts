/** Typesets the formulas of a page. */
import katex from "katex";
import "katex/dist/katex.min.css";

for (const element of document.querySelectorAll<HTMLElement>(".arithmatex")) {
  const displayMode = element.tagName === "DIV";
  // The Markdown extension wraps each formula in \( \) or \[ \].
  katex.render((element.textContent ?? "").trim().slice(2, -2), element, {
    displayMode,
    throwOnError: false,
    strict: false,
  });
}
