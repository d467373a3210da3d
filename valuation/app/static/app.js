// The server says everything. This sends what the user did, and lays the answer over the page.
"use strict";

const $ = (selector) => document.querySelector(selector);
const CONTROLS = "input, select, textarea";
const POLL_MILLISECONDS = 400;
const unsent = new WeakSet(); // Controls and tables that hold what the server has not seen.
const touched = new Set(); // Fields whose value may differ from their markup.
let address = document.body.dataset.address;
let queue = Promise.resolve(), waiting = 0, sliding = null, poll = null, wanted = null;

// Elements stay in place where they can, so that the focus and half-typed words survive.
function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.isEqualNode(fresh) && ![...touched].some((it) => old.contains(it) || it.contains(old))) return;
  const isSlider = old.type === "range", isTable = old.matches("table[data-field]");
  if (isSlider) old.setAttribute("aria-valuetext", fresh.getAttribute("aria-valuetext"));
  if (unsent.has(old) || (isTable && old.contains(document.activeElement))) return;
  if (old.matches("svg")) return old.replaceWith(fresh);
  if (old.matches("details")) fresh.open = old.open;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    const isHeld = isSlider && old === document.activeElement && /^m(in|ax)$/.test(name);
    if (old.getAttribute(name) !== value && !isHeld) old.setAttribute(name, value);
  }
  const { value, checked } = fresh;
  morphChildren(old, fresh);
  touched.delete(old);
  if (!old.matches(CONTROLS) || old.type === "file") return;
  if (old.type === "checkbox") old.checked = checked;
  else if (old.value !== value) old.value = value;
}

function morphChildren(old, fresh) {
  const ids = new Set([...fresh.children].map((child) => child.id));
  for (const child of [...old.children]) if (child.id && !ids.has(child.id)) child.remove();
  let at = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const fits = (node) => node.nodeName === child.nodeName && (node.id ?? "") === (child.id ?? "");
    let match = at;
    while (match && !fits(match) && (child.id || !match.tagName)) match = match.nextSibling;
    if (!match || !fits(match)) {
      old.insertBefore(child, at);
      continue;
    }
    while (at !== match) [at] = [at.nextSibling, at.remove()];
    at = match.nextSibling;
    morph(match, child);
  }
  while (at) [at] = [at.nextSibling, at.remove()];
}

function show(answer) {
  const fresh = document.createElement("template");
  fresh.innerHTML = answer.html;
  const [before, after] = [address, answer.address].map((each) => new URL(each, location));
  const hasMoved = ["in", "screen"].some((k) => before.searchParams.get(k) !== after.searchParams.get(k));
  const hadFocus = document.activeElement !== document.body;
  const hadField = $("[data-focus]"), outcome = $(".outcome:has([data-running])");
  if (hasMoved) $("#app").replaceWith(fresh.content.firstElementChild);
  else morph($("#app"), fresh.content.firstElementChild);
  if (hasMoved) scrollTo(0, 0);
  else if (outcome?.querySelector(".result") && !document.activeElement.matches(CONTROLS)) outcome.scrollIntoView();
  if (!hadField) $("[data-focus]")?.select();
  address = answer.address;
  if (hasMoved || after.search !== before.search) {
    history[hasMoved ? "pushState" : "replaceState"](null, "", address);
  }
  if (hadFocus && document.activeElement === document.body) $("#main").focus({ preventScroll: true });
  if (answer.failed) $("#messages").scrollIntoView({ block: "nearest" });
  settle();
}

function settle() {
  for (const fold of document.querySelectorAll("details[data-force]")) fold.open = true;
  clearTimeout(poll);
  if ($("[data-running]")) poll = setTimeout(() => act({ action: "look" }, true), POLL_MILLISECONDS);
  if (wanted && !$("[data-running=file]")) {
    const link = Object.assign(document.createElement("a"), { href: wanted, download: "" });
    if (wanted.searchParams.get("revision") !== $("#app").dataset.revision) {
      Object.assign($("#trouble"), { textContent: $("#trouble").dataset.changed, hidden: false });
    } else if (!$("#failed-file")) link.click();
    wanted = null;
  }
}

// Without an answer the value may not fit the fields. The next answer takes these marks away.
function markStale() {
  const value = $("[data-testid=value]");
  if (!value || value.dataset.stale) return;
  value.dataset.stale = "true";
  for (const part of document.querySelectorAll("#amount, .bridge, #value")) part.classList.add("stale");
  for (const link of document.querySelectorAll("[data-download]")) link.setAttribute("aria-disabled", "true");
  const flag = { className: "flag", textContent: $("#trouble").dataset.flag };
  value.parentElement.after(Object.assign(document.createElement("p"), flag));
}

// One request at a time, each on the revision that the one before it left.
function send(request, isPoll = false, answered = () => {}) {
  if (!isPoll) document.body.classList.toggle("busy", ++waiting > 0);
  const trouble = $("#trouble");
  queue = queue.then(async () => {
    let words = "", answer = null, isBadInput = false;
    try {
      const response = await fetch(...request($("#app").dataset.revision));
      isBadInput = [400, 413].includes(response.status);
      if (response.ok) answer = await response.json();
      else words = await response.text();
    } catch {
      words = trouble.dataset.lost;
    }
    Object.assign(trouble, { textContent: words, hidden: !words });
    unsent[isPoll ? "add" : "delete"]($("#messages")); // A poll must not wipe a refusal away.
    if (answer || isBadInput) answered(answer && !answer.failed);
    if (answer) show(answer);
    else if (!isBadInput) markStale();
    if (!isPoll) document.body.classList.toggle("busy", --waiting > 0);
    return answer && !answer.failed;
  });
  return queue;
}

// `given` may be a function, to be asked when its turn comes.
function act(given, isPoll = false, answered = undefined) {
  return send((revision) => {
    const body = JSON.stringify({ ...(given.call?.() ?? given), revision });
    return [address.replace("/?", "/act?"), { method: "POST", body, keepalive: body.length < 15000 }];
  }, isPoll, answered);
}

async function upload(to, files) {
  const opens = (file) => /\.(toml|zip)$/i.test(file.name);
  const chosen = to === "open" ? [...files].sort((a, b) => opens(b) - opens(a)) : [files[0]];
  for (const [at, file] of chosen.entries()) {
    const isTaken = await send((revision) => {
      const query = new URLSearchParams({ to: at ? "beside" : to, name: file.name, revision });
      return [`${address.replace("/?", "/upload?")}&${query}`, { method: "POST", body: file }];
    });
    if (!isTaken) break;
  }
}

function entryOf(field) {
  const values = (within, which) => [...within.querySelectorAll(which)].map((each) => each.value);
  if (field.matches("table")) return [...field.tBodies[0].rows].map((row) => values(row, CONTROLS));
  return field.matches(CONTROLS) ? field.value : values(field, ":checked");
}

// What was typed and not yet sent is kept in this tab, so that a reload does not lose it.
function typedHere(change = () => {}) {
  const query = new URL(address, location).searchParams, key = `${query.get("in")}/${query.get("screen")}`;
  try {
    const typed = JSON.parse(sessionStorage.getItem(key)) ?? { fields: {}, forms: {} };
    change(typed);
    sessionStorage.setItem(key, JSON.stringify(typed));
    return typed;
  } catch {
    return { fields: {}, forms: {} }; // The browser may refuse storage.
  }
}
const nameOf = (control) => JSON.stringify([control.form.dataset, control.name]);
const inForms = (within = document) => [...within.querySelectorAll("form [name]")];

function enter(id, entry) {
  const forget = () => typedHere((typed) => {
    if (JSON.stringify(typed.fields[id]) === JSON.stringify(entry.sent)) delete typed.fields[id];
  });
  return act(() => ({ action: "enter", field: id, entry: (entry.sent = entry()) }), false, forget);
}

function restoreTyped() {
  const { fields, forms } = typedHere();
  for (const [id, entry] of Object.entries(fields)) enter(id, () => entry);
  for (const control of inForms().filter((each) => nameOf(each) in forms)) {
    control.value = forms[nameOf(control)];
    unsent.add(control);
    control.closest("details")?.setAttribute("open", "");
    if (control.form.matches("[data-auto]")) submit(control.form);
  }
}

const queued = new WeakSet();
function commit(field) {
  if (!unsent.has(field) || queued.has(field)) return;
  queued.add(field);
  touched.add(field);
  enter(field.dataset.field, () => {
    queued.delete(field);
    unsent.delete(field);
    return entryOf(field);
  });
}

// A form's controls are the user's until the app has taken them.
function submit(form) {
  const sent = inForms(form).map((control) => [control, nameOf(control), control.value]);
  act({ ...form.dataset, ...Object.fromEntries(new FormData(form)) }, false, (isTaken) => {
    for (const [control, name, value] of sent) {
      if (!isTaken || control.value !== value) continue;
      unsent.delete(control);
      touched.add(control);
      typedHere((typed) => delete typed.forms[name]);
    }
  });
}

function blankRow(table) {
  const row = table.tBodies[0].lastElementChild.cloneNode(true);
  for (const control of row.querySelectorAll(CONTROLS)) control.value = "";
  return table.tBodies[0].appendChild(row);
}

function pasteCells(table, start, text) {
  const column = start.closest("td").cellIndex;
  let row = start.closest("tr");
  for (const line of text.replace(/\r?\n$/, "").split(/\r?\n/)) {
    const next = row.nextElementSibling ?? blankRow(table);
    const controls = [...row.querySelectorAll(CONTROLS)].slice(column);
    line.split("\t").slice(0, controls.length).forEach((cell, at) => {
      const control = controls[at], same = (words) => words.toLowerCase() === cell.trim().toLowerCase();
      const option = [...(control.options ?? [])].find((each) => same(each.text) || same(each.value));
      if (control.options && !option) control.add(new Option(cell, cell));
      control.value = option?.value ?? cell;
    });
    row = next;
  }
}

const on = (kind, handle) => document.addEventListener(kind, (event) => handle(event.target, event));
const fieldOf = (target) => target.closest?.("[data-field]:not(button)");

on("input", (target) => {
  const field = fieldOf(target);
  if (field || target.form) unsent.add(field ?? target);
  if (field) typedHere((typed) => (typed.fields[field.dataset.field] = entryOf(field)));
  else if (target.form && target.name) typedHere((typed) => (typed.forms[nameOf(target)] = target.value));
  if (field || target.dataset.slide) touched.add(field ?? target);
  if (field?.matches("table") && !target.closest("tr").nextElementSibling) blankRow(field);
  if (!target.dataset.slide) return;
  unsent.add(target);
  if (sliding === target) return; // The request in the queue will take the newest position.
  sliding = target;
  act(() => {
    sliding = null;
    unsent.delete(target);
    return { action: "slide", key: target.dataset.slide, position: target.value };
  });
});

on("change", async (target) => {
  const field = fieldOf(target);
  if (field && !field.matches("table")) commit(field);
  if (target.form?.matches("[data-auto]")) submit(target.form);
  if (target.dataset.choose) {
    touched.add(target);
    act({ action: "look", choose: target.dataset.choose, of: target.dataset.of, to: target.value });
  }
  if (target.dataset.upload && target.files.length) {
    await upload(target.dataset.upload, [...target.files]);
    target.value = "";
  }
});

// A table waits until the focus leaves the row, since half a row is no error.
on("focusout", (target, event) => {
  const field = fieldOf(target);
  if (field && !(field.matches("table") && target.closest("tr").contains(event.relatedTarget))) {
    commit(field);
  }
});

on("keydown", (target, event) => {
  if (event.key === "Enter" && target.matches("input") && fieldOf(target)) {
    if (target.matches("[aria-invalid]")) unsent.add(target); // It may be saved this time.
    commit(fieldOf(target));
  }
  if (event.key === "Enter" && target.matches("select.tried")) {
    event.preventDefault();
    queue.then(() => $("#apply")?.click());
  }
  if (event.key !== "Escape") return;
  $("#tip").hidden = true;
  $("#cancel")?.click();
});

on("paste", (target, event) => {
  const field = fieldOf(target), text = event.clipboardData.getData("text");
  if (!field || field.matches("textarea") || !/\t|\n./.test(text)) return;
  event.preventDefault();
  if (field.matches("table")) pasteCells(field, target, text);
  else field.value = text.trim().replace(/\r?\n/g, "; ");
  unsent.add(field);
  commit(field);
});

on("submit", (form, event) => {
  event.preventDefault();
  submit(form);
});

on("click", async (target, event) => {
  const element = target.closest("button[data-action], [data-remove], [data-go], [data-download]");
  if (!element || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { action, job, suffix } = element.dataset, href = element.href;
  if (action) return act({ ...element.dataset });
  if (suffix) {
    if (waiting && !(await queue)) return; // The entry just before this click was refused.
    if (await act({ action: "run", job, suffix })) {
      wanted = new URL(`${href}&made`);
      wanted.searchParams.set("revision", $("#app").dataset.revision);
    }
    return settle();
  }
  if (href) {
    const from = new URL(address, location).searchParams.get("in");
    return queue.then(() => {
      // An action just before this click may have opened another valuation.
      const to = new URL(href), now = new URL(address, location).searchParams.get("in");
      if (to.searchParams.get("in") === from) to.searchParams.set("in", now);
      location.assign(to);
    });
  }
  const table = fieldOf(element), row = element.closest("tr");
  const next = row.nextElementSibling ?? blankRow(table);
  next.querySelector(CONTROLS).focus();
  row.remove();
  unsent.add(table);
  commit(table);
});

// A file that is dropped beside the target must not take the browser away from the app.
on("dragover", (target, event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
on("drop", (target, event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const input = target.closest("label")?.querySelector("[data-upload]") ?? $("#drop input");
  if (input) upload(input.dataset.upload, [...event.dataTransfer.files]);
});

on("pointermove", (target, event) => {
  const tip = $("#tip");
  tip.hidden = !target.dataset?.tip;
  if (tip.hidden) return;
  tip.textContent = target.dataset.tip;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
});

addEventListener("popstate", () => new URL(address, location).search !== location.search && location.reload());
history.replaceState(null, "", address + location.hash);
document.getElementById(location.hash.slice(1))?.setAttribute("open", "");
$("#sought")?.scrollIntoView({ block: "center" });
restoreTyped();
settle();
