// The page of `voicezoo listen serve`. The server holds the listener's place; this holds a token.

import { byId, call, html } from "./dom.js";

const KEY = "voicezoo-listener";
const audio = byId("audio");
let token = remembered();
let current = null;
let addresses = [];

/** Read the token, or store one. A browser that keeps nothing can still take the test. */
function remembered(value) {
  try {
    if (value !== undefined) localStorage.setItem(KEY, value);
    return localStorage.getItem(KEY);
  } catch {
    return value;
  }
}

function screen(name) {
  for (const each of ["welcome", "trial", "thanks"]) byId(each).hidden = each !== name;
  scrollTo(0, 0);
  byId(name).querySelector("h2")?.focus();
}

const reporting = (action) => async (event) => {
  event?.preventDefault();
  byId("error").textContent = "";
  try {
    await action();
  } catch (error) {
    byId("error").textContent = error.message;
  }
};

function show(state) {
  current = state;
  audio.pause();
  addresses.forEach((address) => URL.revokeObjectURL(address));
  addresses = [];
  if (!state.trial) return screen("thanks");
  Object.assign(byId("progress"), { max: state.total, value: state.number - 1 });
  byId("count").textContent = `${state.number} of ${state.total}`;
  byId("prompt").textContent = state.trial.prompt;
  byId("sounds").replaceChildren(...state.trial.sounds.map(soundButton));
  byId("questions").replaceChildren(...state.trial.questions.map(question));
  refresh();
  screen("trial");
}

function soundButton(role, place) {
  const button = html("button", { type: "button" }, role);
  const [path, own] = [`api/listeners/${token}/${current.number}/${place}`, addresses];
  // Fetched ahead, so that no system is known by how long it takes to start.
  const load = async () => {
    const response = await fetch(path).catch(() => null);
    if (response?.ok) own[place] = URL.createObjectURL(await response.blob());
  };
  const loading = load();
  button.onclick = reporting(async () => {
    if (!own[place]) await loading;
    if (!own[place]) await load();
    if (!own[place]) throw new Error("The sound did not arrive. Try again in a moment.");
    if (!button.isConnected) return;
    for (const other of byId("sounds").children) other.classList.toggle("playing", other === button);
    audio.src = own[place];
    audio.onended = () => {
      button.className = "heard";
      refresh();
    };
    await audio.play().catch((error) => {
      if (error.name !== "AbortError") throw error; // another button was pressed meanwhile
    });
  });
  return button;
}

function question({ choices, ends }, number) {
  const name = ends ? `From ${ends[0]} to ${ends[1]}` : current.trial.prompt;
  const radios = choices.map((text, value) =>
    html("label", {}, html("input", { type: "radio", name: number, value }), text),
  );
  const brief = choices.every((text) => text.length < 3);
  return html(
    "div",
    { class: ends ? "scale" : "", role: "radiogroup", "aria-label": name },
    ends ? html("div", { class: "ends" }, ...ends.map((end) => html("span", {}, end))) : "",
    html("div", { class: brief ? "choices brief" : "choices" }, ...radios),
  );
}

const chosen = () => [...new FormData(byId("trial")).values()].map(Number);

function refresh() {
  const unheard = byId("sounds").querySelector("button:not(.heard)");
  const unanswered = chosen().length < current.trial.questions.length;
  byId("next").disabled = Boolean(unheard) || unanswered;
  const note = unanswered ? "Answer every question." : "";
  byId("waiting").textContent = unheard ? "Play every sound to its end." : note;
}

byId("trial").onchange = refresh;
byId("trial").onsubmit = reporting(async () => {
  const { number } = current;
  const state = await call(`api/listeners/${token}/${number}`, { choices: chosen() });
  if (current.number === number) show(state);
});
byId("welcome").onsubmit = reporting(async () => {
  byId("start").disabled = true; // a double click would take two rows of the square
  try {
    token = remembered((await call("api/listeners", { name: byId("name").value })).token);
    show(await call(`api/listeners/${token}`));
  } finally {
    byId("start").disabled = false;
  }
});
byId("again").onclick = () => {
  token = remembered("");
  byId("name").value = "";
  screen("welcome");
};

reporting(async () => {
  const study = await call("api/study");
  document.title = byId("title").textContent = study.title;
  byId("instructions").textContent = study.instructions;
  byId("length").textContent =
    `Trials: ${study.trials}. Use headphones in a quiet place. ` +
    "Each answer is saved at once, so you can stop and come back to this page.";
  try {
    if (token) return show(await call(`api/listeners/${token}`));
  } catch (error) {
    if (error.status !== 404) throw error; // otherwise the token is from another study
  }
  screen("welcome");
})();
