// Links and embed codes.

import { addressOf } from "../state/address.js";
import { PARTS, USUAL_PARTS } from "../state/keys.js";
import { state } from "../state/store.js";
import { all, byId, element, fieldById } from "./dom.js";

export function mountShare() {
  const boxes = Object.entries(PARTS).map(([value, label]) => {
    const box = element("input", { type: "checkbox", value });
    box.checked = USUAL_PARTS.split(",").includes(value);
    byId("embed-parts").append(element("label", {}, box, label));
    return box;
  });
  const refresh = () => {
    const parts = boxes.filter((box) => box.checked).map((box) => box.value);
    const height =
      480 +
      (parts.includes("tabs") ? 360 : parts.includes("solution") ? 200 : 0) +
      (parts.includes("local") ? 180 : 0);
    // The address is percent-encoded, so only its ampersands need escaping.
    const source = addressOf({ ...state.value, embed: parts.join(",") }).replaceAll("&", "&amp;");
    fieldById("share-link").value = addressOf(state.value);
    fieldById("share-embed").value =
      `<iframe src="${source}" title="Volterra error explorer" width="100%" height="${height}" style="border: 0"></iframe>`;
    byId("share-state").textContent =
      location.protocol === "file:"
        ? "These point to a file, so they work on this computer only."
        : "";
  };
  byId("embed-parts").addEventListener("change", refresh);
  all("[data-opens=share]")[0].addEventListener("click", refresh);

  for (const copier of all("[data-copies]")) {
    copier.addEventListener("click", async () => {
      const field = fieldById(copier.dataset.copies ?? "");
      field.select();
      const copied = await navigator.clipboard?.writeText(field.value).then(
        () => true,
        () => false,
      );
      byId("share-state").textContent = copied
        ? "Copied."
        : "The browser did not allow copying. The text is selected for you to copy.";
    });
  }
}
