// The way out for a page that may not load its own files.

/**
 * Turns to the single file, if this page has no origin: it is in a sandboxed frame, or was opened
 * from disk. There a browser may refuse the wasm. WebKit refuses the script too, since it matches no
 * address to `'self'` in the content security policy. Gives whether it has turned.
 */
export function turnToSingleFile() {
  const link = document.querySelector("a[download]");
  if (origin !== "null" || !(link instanceof HTMLAnchorElement)) return false;
  location.replace(link.href + location.search + location.hash);
  return true;
}
