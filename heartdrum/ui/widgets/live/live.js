// The Breathe page's view of the live session: pacer, sound, necklace and resonance.

const NO_BLUETOOTH =
  "This browser has no Web Bluetooth. It needs Chrome or Edge, on this machine or over HTTPS. A replay works anywhere, so it is chosen instead.";
const RECENT_BEATS = 1500;
const gaugeShare = (q) => Math.min(1, Math.log10(1 + q) / 2.3);

class LiveView extends Listening {
  constructor(root) {
    super(root);
    Object.assign(this, { ring: [], heard: 0 });
    live.view = this;
    if (live.source || live.unfinished) this.find(".source").value = live.beats.source;
    this.on(".source", "change", ({ target }) => {
      const missing = target.value === "strap" && !navigator.bluetooth;
      if (missing) target.value = "replay";
      live.say(missing ? NO_BLUETOOTH : "");
    });
    this.on(".start", "click", () => this.start());
    this.on(".stop", "click", () => this.trigger("finished", live.stop()));
    this.on("input", "input", ({ target }) => (live.rate = Number(target.value)));
    this.on(".sweep", "click", async () => {
      if (live.sweep) return (live.sweep = null);
      if (!live.source) await this.start();
      if (live.source) live.startSweep(Number(this.find(".stage").value));
    });
    for (const name of [".sound", ".tone"]) this.on(name, "click", () => this.find(name).setAttribute("aria-pressed", !this.isOn(name)));
    this.timer = setInterval(() => this.report(), 2000);
    this.animate();
  }

  isOn(name) {
    return this.find(name).getAttribute("aria-pressed") === "true";
  }

  update(data) {
    this.data = data;
    this.find("[value=replay]").textContent = `Replay of ${data.replay.name}`;
    this.find("[value=replay]").disabled = !data.replay.intervals.length;
    this.draw();
  }

  async start() {
    const kind = this.find(".source").value;
    const { intervals, simulated } = this.data.replay;
    speaker.claim(this);
    const source = kind === "strap" ? new Strap() : kind === "replay" ? new Replay(intervals) : new ModelHeart();
    await live.start(kind, source, kind === "model" || (kind === "replay" && simulated));
    this.draw();
  }

  report() {
    const { beats } = live;
    if (!live.source || beats.times.at(-1) === this.reported) return;
    this.reported = beats.times.at(-1);
    this.send("recent", { ...beats, intervals: beats.intervals.slice(-RECENT_BEATS), times: beats.times.slice(-RECENT_BEATS) });
  }

  beat(quicker, wait) {
    if (wait > 4) return;
    if (this.isOn(".sound") && speaker.context && wait > -0.5) {
      const when = speaker.context.currentTime + Math.max(0, wait);
      speaker.hit(INSTRUMENT.pulse, when, 0.75);
      if (quicker) speaker.hit(INSTRUMENT.stroke, when, 0.55);
    }
    setTimeout(() => {
      this.ring = [...this.ring.slice(-11), quicker];
      this.heard++;
      if (!this.closed) this.drawRing();
    }, 1000 * wait);
  }

  drawRing() {
    const { length, pattern } = this.data;
    const place = (this.heard + length - 1) % length;
    const beads = Array.from({ length }, (_, i) => this.ring.at(-1 - ((place - i + length) % length)) ?? null);
    drawNecklace(this.find(".necklace"), beads, pattern.colour, pattern.label)[place].classList.toggle("now", this.heard > 0);
    this.find(".necklace").setAttribute("aria-label", `Necklace: ${beadsInWords(beads)}`);
    this.find(".pattern").textContent = this.heard ? pattern.about : "The necklace forms as the beats come.";
  }

  draw() {
    if (!this.data) return;
    const { q, swing, resonant, sweep } = this.data;
    const count = live.beats?.intervals.length ?? 0;
    const running = Boolean(live.source);
    this.find(".message").textContent = live.message;
    this.find(".source").disabled = running || live.unfinished;
    Object.assign(this.find(".start"), { disabled: running, textContent: live.unfinished && !running ? "Go on" : "Start" });
    Object.assign(this.find(".stop"), { disabled: !running && !count, textContent: live.beats?.finished && count ? "Open the last live recording" : "Stop and keep" });
    this.find(".q").textContent = q === null ? "Resonance shows after 20 seconds" : `Resonance Q = ${q.toFixed(q < 10 ? 1 : 0)}`;
    this.find(".gauge").setAttribute("aria-label", this.find(".q").textContent);
    this.find(".gauge i").style.width = `${100 * gaugeShare(q ?? 0)}%`;
    this.find(".gauge u").style.left = `${100 * gaugeShare(resonant)}%`;
    const facts = [`${count} beats${live.beats?.simulated ? " (simulated)" : ""}`];
    if (count) facts.push(`pulse ${Math.round(60000 / live.beats.intervals.at(-1))}`);
    if (swing) facts.push(`swing ${Math.round(swing)} ms`);
    this.find(".count").textContent = facts.join(" · ");
    const best = sweep.length === SWEEP_RATES.length && !live.sweep ? sweep.reduce((a, b) => (b[1] > a[1] ? b : a)) : null;
    const swings = sweep.map(([rate, size]) => `${rate} a minute: ${Math.round(size)} ms`).join(" · ");
    this.find(".result").textContent = (best ? `The largest swing came at ${best[0]} breaths a minute. ` : "") + swings;
    this.drawTrail(live.beats?.intervals.slice(-70) ?? []);
    this.drawRing();
  }

  drawTrail(intervals) {
    const [low, high] = [Math.min(...intervals) - 20, Math.max(...intervals) + 20];
    const path = intervals.map((v, i) => `${i ? "L" : "M"}${(i * 300) / 69} ${80 - (80 * (v - low)) / (high - low)}`);
    this.find(".trail path").setAttribute("d", path.join(""));
  }

  animate() {
    const running = Boolean(live.source);
    const chest = running ? live.chest(Math.min(0.2, live.elapsed() - live.ticked)) : 0;
    this.find(".pacer i").style.transform = `scale(${0.4 + 0.6 * chest})`;
    this.setText(".pacer b", running ? (live.phase % 1 < 0.5 ? "In" : "Out") : "Pacer");
    this.setText(".rate", `${live.rate} breaths a minute`);
    this.setText(".sweep", live.sweep ? `End the sweep (step ${live.beats.stages.length} of 6)` : "Find my rate: sweep from 7 to 4.5");
    Object.assign(this.find("input"), { value: live.rate, disabled: Boolean(live.sweep) });
    this.hum(running && this.isOn(".tone") ? chest : null);
    const next = () => this.closed || this.animate();
    if (running) requestAnimationFrame(next);
    else setTimeout(next, 150);
  }

  setText(selector, text) {
    if (this.find(selector).textContent !== text) this.find(selector).textContent = text;
  }

  // A tone that rises by a fifth as the chest fills.
  hum(chest) {
    const { context } = speaker;
    if (chest === null || !context) return this.pause();
    if (!this.tone) {
      this.tone = { wave: new OscillatorNode(context, { type: "triangle", frequency: 220 }), level: new GainNode(context, { gain: 0 }) };
      this.tone.wave.connect(this.tone.level).connect(speaker.input);
      this.tone.wave.start();
    }
    this.tone.wave.frequency.setTargetAtTime(220 * (1 + chest / 2), context.currentTime, 0.05);
    this.tone.level.gain.setTargetAtTime(0.015 + 0.04 * chest, context.currentTime, 0.1);
  }

  pause() {
    if (!this.tone) return;
    speaker.fadeOut(this.tone.level);
    this.tone.wave.stop(speaker.context.currentTime + 0.1);
    this.tone = null;
  }

  close() {
    super.close();
    clearInterval(this.timer);
    this.pause();
    this.retired = true;
    if (live.view === this) live.view = null;
  }
}

export default widget(LiveView);
