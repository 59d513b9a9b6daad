/** Completes the GIS page, which is built before anyone knows its address or what serves it. */

export async function completeGisPage(): Promise<void> {
  const roots = document.querySelectorAll<HTMLElement>("[data-site-root]");
  if (!roots.length) return;
  const root = new URL(roots[0].dataset.siteRoot ?? "./", location.href);
  for (const element of roots) element.textContent = root.href;

  // Present only where the atlas names no tile server, so that the services depend on this host.
  const services = document.querySelector<HTMLElement>("[data-if-served]");
  const reply = services && (await fetch(new URL("data/catalog.json", root)).catch(() => null));
  if (services && reply?.ok && !reply.headers.has("Windatlas-Edition")) {
    services.hidden = true;
    document.querySelector("[data-if-static]")?.removeAttribute("hidden");
  }
}
