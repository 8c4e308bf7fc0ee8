// A tile for each voice, with a sample in its own language.

import { call, html, wavBytes } from "./dom.js";

/** `choose` is given a voice's place in the list, and `hush` silences the page's own player. */
export function gallery(voices, { choose, hush }) {
  const player = new Audio();
  let wanted = null;

  function tile(voice, place) {
    const use = html("button", { type: "button", "aria-label": `Use ${voice.name}` }, "Use");
    const play = html("button", { type: "button", "aria-label": `Hear ${voice.name}` }, "▶ Sample");
    const note = html("p", { class: "quiet about", title: voice.description }, voice.description);
    const facts = `${voice.language} · ${voice.rate / 1000} kHz · ${voice.licence}`;
    let sample = null;
    use.onclick = () => choose(place);
    play.disabled = !voice.sample;
    play.title = voice.sample || "It speaks only from labels";
    play.onclick = async () => {
      wanted = voice;
      play.ariaBusy = true;
      try {
        const order = { text: voice.sample, voice: voice.name, format: "json" };
        sample ??= wavBytes((await call("api/say", order)).audio);
        Object.assign(note, { className: "quiet about", textContent: voice.description });
        if (wanted === voice) start(sample);
      } catch (error) {
        // Most often its language needs an extra, and the message says which.
        Object.assign(note, { className: "warning", role: "alert", textContent: error.message });
      }
      play.ariaBusy = false;
    };
    return html(
      "li",
      { class: "card tile" },
      html("h2", {}, voice.name),
      html("p", { class: "quiet facts", title: facts }, facts.replaceAll("LicenseRef-", "")),
      note,
      html("div", { class: "row" }, play, use),
    );
  }

  function start(bytes) {
    hush();
    URL.revokeObjectURL(player.src);
    player.src = URL.createObjectURL(new Blob([bytes], { type: "audio/wav" }));
    player.play().catch(() => {});
  }

  const tiles = voices.map(tile);
  return {
    tiles,
    stop() {
      wanted = null;
      player.pause();
    },
    mark: (place) => tiles.forEach((each, at) => (each.ariaCurrent = at === place)),
  };
}
