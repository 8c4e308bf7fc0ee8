// The page of `voicezoo serve`.

import { controllerCard } from "./controls.js";
import { byId, call, html, wavBytes } from "./dom.js";
import { gallery } from "./gallery.js";
import { Settings } from "./settings.js";
import { drawSpeech } from "./spectrogram.js";

const WAV_HEADER = 44;
const SETTLING_MS = 120; // so that a held arrow key asks for one sentence, not thirty
const SIZES = ["drawn", "long", "short"];

const [audio, canvas, playhead] = ["audio", "spectrogram", "playhead"].map(byId);
const settings = new Settings();
let voices = [];
let shelf = null;
let cards = [];
let speech = null;
let request = null;
let timer = null;

function showVoice() {
  const voice = voices[byId("voice").selectedIndex];
  const names = voices.map((each) => each.name);
  byId("about").textContent = voice.description;
  shelf.mark(byId("voice").selectedIndex);
  // Text that the user has not written follows the voice's language.
  const text = byId("text");
  if (!text.value || voices.some((each) => each.sample === text.value)) text.value = voice.sample;
  settings.describe(voice.controllers.flatMap((controller) => controller.controls));
  cards = voice.controllers.map((controller) => controllerCard(controller, settings, names));
  cards.sort((a, b) => SIZES.indexOf(a.size) - SIZES.indexOf(b.size));
  cards.forEach((card) => card.update());
  byId("controllers").replaceChildren(...cards.map((card) => card.node));
}

async function speak({ aloud }) {
  clearTimeout(timer);
  request?.abort();
  const own = (request = new AbortController());
  byId("result").ariaBusy = true;
  const order = {
    text: byId("text").value,
    voice: voices[byId("voice").selectedIndex].name,
    controls: settings.changed(),
    ssml: byId("ssml").checked,
    format: "json",
  };
  try {
    show(await call("api/say", order, own.signal));
    // A browser may refuse to play unasked; the player's own button is there for that.
    if (aloud) audio.play().catch(() => {});
  } catch (error) {
    if (own.signal.aborted) return;
    byId("error").textContent = error.message;
    byId("warnings").textContent = "";
  }
  byId("result").ariaBusy = false;
}

function show(answer) {
  const bytes = wavBytes(answer.audio);
  speech = { ...answer, audio: null, samples: new Int16Array(bytes.buffer, WAV_HEADER) };
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(new Blob([bytes], { type: "audio/wav" }));
  Object.assign(byId("download"), { href: audio.src, hidden: false });
  Object.assign(byId("copy"), { textContent: "Copy", disabled: false });
  byId("command").textContent = answer.command;
  byId("error").textContent = "";
  byId("warnings").textContent = answer.warnings.join("\n");
  drawSpeech(canvas, speech);
}

function chooseVoice(place) {
  byId("voice").selectedIndex = place;
  showVoice();
  speakSoon();
}

function speakSoon() {
  clearTimeout(timer);
  timer = setTimeout(() => speak({ aloud: byId("live").checked }), SETTLING_MS);
}

let animation = null;
function follow() {
  cancelAnimationFrame(animation);
  const share = speech ? audio.currentTime / speech.seconds : 0;
  playhead.hidden = !share || audio.ended;
  playhead.style.left = `${100 * share}%`;
  const tracks = audio.paused ? null : speech.articulation;
  cards.forEach((card) => card.follow(tracks?.[Math.floor(share * tracks.length)]));
  if (!audio.paused) animation = requestAnimationFrame(follow);
}

async function copy() {
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    byId("copy").textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(byId("command")); // plain HTTP has no clipboard
  }
}

function listen() {
  settings.addEventListener("input", () => cards.forEach((card) => card.update()));
  settings.addEventListener("change", speakSoon);
  byId("speak").onclick = () => speak({ aloud: true });
  byId("copy").onclick = copy;
  byId("ssml").onchange = speakSoon;
  byId("voice").onchange = () => chooseVoice(byId("voice").selectedIndex);
  audio.addEventListener("play", shelf.stop);
  byId("picture").onclick = (event) => {
    if (!speech) return;
    audio.currentTime = (event.offsetX / canvas.clientWidth) * speech.seconds;
    audio.play().catch(() => {});
  };
  for (const name of ["play", "pause", "seeked", "emptied"]) audio.addEventListener(name, follow);
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) speak({ aloud: true });
    if (event.key === "Escape") {
      audio.pause();
      shelf.stop();
    }
  });
  new ResizeObserver(() => drawSpeech(canvas, speech)).observe(canvas);
}

try {
  const served = await call("api/voices");
  const isFeatured = (voice) => voice.name === served.featured;
  voices = served.voices.sort((a, b) => isFeatured(b) - isFeatured(a));
  byId("voice").append(...voices.map((voice) => html("option", {}, voice.name)));
  shelf = gallery(voices, { choose: chooseVoice, hush: () => audio.pause() });
  byId("gallery").append(...shelf.tiles);
  showVoice();
  listen();
  byId("speak").disabled = false;
  if (byId("text").value) await speak({ aloud: false });
} catch (error) {
  byId("error").textContent = error.message;
}
