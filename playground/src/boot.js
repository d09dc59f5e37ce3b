// Runs before the first paint, and does not depend on app.js: it sets the theme, and says so if app.js fails.

try {
  document.documentElement.dataset.theme = localStorage.getItem("wren-playground:theme") ?? "";
} catch {
  // Without storage, the system's theme applies.
}

addEventListener("click", ({ target }) => target instanceof Element && target.id === "reload" && location.reload());

// app.js makes the editor as it starts, and module scripts have run by the time of this event.
addEventListener("DOMContentLoaded", () => {
  if (document.querySelector(".cm-editor")) return;
  document.body.dataset.state = "unavailable";
  document.getElementById("status")?.replaceChildren("Wren did not load");
  document.getElementById("load-failure")?.removeAttribute("hidden");
});
