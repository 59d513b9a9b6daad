/** Runs on every page: the header's controls, keyboard access, and keeping the site offline. */
import { keepSiteOffline } from "../offline/register";
import { completeGisPage } from "./gis-page";
import { nameIndexInLinks } from "./index-links";
import "./theme.css";
import "./figures.css";

/** Material opens its drawer and its search with hidden check boxes, which no keyboard reaches. */
function bindToggle(buttonId: string, boxId: string, firstStop: string): void {
  const button = document.getElementById(buttonId);
  const box = document.getElementById(boxId);
  if (!button || !(box instanceof HTMLInputElement)) return;
  box.addEventListener("change", () => button.setAttribute("aria-expanded", String(box.checked)));
  button.addEventListener("click", () => {
    box.click();
    if (box.checked) document.querySelector<HTMLElement>(firstStop)?.focus();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !box.checked) return;
    box.click();
    button.focus();
  });
}

/** The other language opens on the same view of the map, or at the same heading. */
function carryViewAcrossLanguages(): void {
  for (const link of document.querySelectorAll<HTMLAnchorElement>(".atlas-language")) {
    for (const type of ["click", "auxclick", "contextmenu"]) {
      link.addEventListener(type, () => {
        link.hash = location.hash;
      });
    }
  }
}

/** Wide tables, formulas and listings scroll sideways, so they must be able to take the focus. */
function letKeyboardScroll(): void {
  const selector = ".md-typeset__scrollwrap, .md-typeset__table, div.arithmatex, .md-typeset pre > code";
  for (const element of document.querySelectorAll<HTMLElement>(selector)) {
    if (element.scrollWidth > element.clientWidth || element.closest("details")) element.tabIndex = 0;
  }
}

bindToggle("atlas-menu", "__drawer", ".md-sidebar--primary a");
bindToggle("atlas-search", "__search", ".md-search__input");
carryViewAcrossLanguages();
nameIndexInLinks();
void completeGisPage();
addEventListener("resize", letKeyboardScroll);
addEventListener("load", () => {
  void document.fonts.ready.then(letKeyboardScroll);
  keepSiteOffline();
});
