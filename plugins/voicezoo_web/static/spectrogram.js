// The spectrogram, with the pitch over it and the words beneath.

import { clamp } from "./dom.js";

const TOP_HERTZ = 8000;
const RANGE_DB = 62;
const WORDS_HEIGHT = 22;
const PITCH_TICKS = [100, 200, 400];
const [LOW_PITCH, HIGH_PITCH] = [50, 640];
const COLOURS = [[13, 11, 30], [56, 20, 92], [137, 38, 106], [214, 78, 68], [248, 158, 50], [252, 240, 170]];

/** `speech` is the server's answer, with `samples` added. */
export function drawSpeech(canvas, speech) {
  const { clientWidth: width, clientHeight: whole } = canvas;
  const height = whole - WORDS_HEIGHT;
  if (!width || height <= 0) return;
  canvas.width = width * devicePixelRatio;
  canvas.height = whole * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  if (!speech) {
    Object.assign(pen, { fillStyle: "#b9b4d0", textAlign: "center" });
    pen.fillText("Press Speak, or move any control", width / 2, whole / 2);
    return;
  }
  const top = Math.min(TOP_HERTZ, speech.rate / 2);
  pen.drawImage(picture(speech, width, top), 0, 0, width, height);
  const pitchY = (hertz) =>
    height * (1 - Math.log(hertz / LOW_PITCH) / Math.log(HIGH_PITCH / LOW_PITCH));
  drawPitch(pen, speech.f0, width, pitchY);
  pen.textAlign = "right";
  for (const hertz of PITCH_TICKS) outlined(pen, `${hertz} Hz`, width - 5, pitchY(hertz), "#7ff3ff");
  pen.textAlign = "left";
  for (let hertz = 2000; hertz < top; hertz += 2000) {
    outlined(pen, `${hertz / 1000} kHz`, 5, height * (1 - hertz / top), "#ddd8ee");
  }
  drawWords(pen, speech, width, height);
}

function outlined(pen, text, x, y, colour) {
  Object.assign(pen, { strokeStyle: "#0d0b1e", lineWidth: 3, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function drawPitch(pen, f0, width, pitchY) {
  pen.beginPath();
  f0.forEach((hertz, frame) => {
    if (hertz) pen[f0[frame - 1] ? "lineTo" : "moveTo"]((frame / f0.length) * width, pitchY(hertz));
  });
  Object.assign(pen, { lineJoin: "round", lineCap: "round" });
  Object.assign(pen, { strokeStyle: "#0d0b1e", lineWidth: 4.5 }).stroke();
  Object.assign(pen, { strokeStyle: "#7ff3ff", lineWidth: 2 }).stroke();
}

function drawWords(pen, { words, seconds }, width, top) {
  pen.textAlign = "center";
  for (const { text, start, end } of words) {
    const [left, room] = [(start / seconds) * width, ((end - start) / seconds) * width];
    pen.fillStyle = "#2b2748";
    pen.fillRect(left + 0.5, top + 2, Math.max(room - 1, 0), WORDS_HEIGHT - 4);
    pen.fillStyle = "#f1eefc";
    if (pen.measureText(text).width < 1.5 * room) {
      pen.fillText(text, left + room / 2, top + WORDS_HEIGHT / 2, room - 2);
    }
  }
}

/** One column for each pixel, so that a long text costs no more than a short one. */
function picture({ samples, rate }, columns, top) {
  const size = 2 ** Math.ceil(Math.log2(rate * 0.025));
  const length = Math.round(rate * 0.014);
  const rows = Math.floor((top / rate) * size);
  const levels = new Float32Array(columns * rows);
  for (let column = 0; column < columns; column++) {
    const [real, imaginary] = [new Float32Array(size), new Float32Array(size)];
    const start = Math.round(((column + 0.5) / columns) * samples.length - length / 2);
    for (let i = 0; i < length; i++) {
      const emphasised = (samples[start + i] ?? 0) - 0.9 * (samples[start + i - 1] ?? 0);
      real[i] = emphasised * Math.sin((Math.PI * (i + 0.5)) / length) ** 2;
    }
    transform(real, imaginary);
    for (let row = 0; row < rows; row++) {
      const power = real[row] ** 2 + imaginary[row] ** 2;
      levels[(rows - 1 - row) * columns + column] = 10 * Math.log10(power + 1e-3);
    }
  }
  const floor = levels.reduce((most, level) => Math.max(most, level), 60) - RANGE_DB;
  const image = new ImageData(columns, rows);
  levels.forEach((level, pixel) => {
    const place = clamp((level - floor) / RANGE_DB, 0, 0.999) * (COLOURS.length - 1);
    const [below, above] = [COLOURS[Math.floor(place)], COLOURS[Math.floor(place) + 1]];
    for (let c = 0; c < 3; c++) {
      image.data[4 * pixel + c] = below[c] + (above[c] - below[c]) * (place % 1);
    }
    image.data[4 * pixel + 3] = 255;
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

/** A radix-2 FFT, in place. */
function transform(real, imaginary) {
  const size = real.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [real[i], real[j]] = [real[j], real[i]]; // the imaginary part is still all zeros
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const [cos, sin] = [Math.cos((Math.PI * k) / half), -Math.sin((Math.PI * k) / half)];
      for (let i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
        const re = real[j] * cos - imaginary[j] * sin;
        const im = real[j] * sin + imaginary[j] * cos;
        real[j] = real[i] - re;
        imaginary[j] = imaginary[i] - im;
        real[i] += re;
        imaginary[i] += im;
      }
    }
  }
}
