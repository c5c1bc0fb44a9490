// The forms of _ext/questions.py. Typed text is only ever read from and written to an input's value.
for (const form of document.querySelectorAll("form[data-question]")) {
  const root = form.closest(".sl-question"), name = form.dataset.question;
  const key = JSON.parse(form.dataset.key), messages = JSON.parse(form.dataset.messages);
  const fields = key.right.map((_, i) => form.querySelector(`[data-field="${i}"]`));
  const [status, help] = [".sl-verdict", "[data-action=help]"].map(s => form.querySelector(s));
  const [diagnoses, hints, [correction]] =
    [".sl-diagnosis", ".sl-hint", ".sl-correction"].map(s => [...root.querySelectorAll(s)]);
  const boxes = field => [...field.querySelectorAll("input")];
  const saved = () => slProgress.get(name), sitting = () => slProgress.sitting?.();
  const isRight = verdict => ["right", "carried"].includes(verdict?.status);
  let order = "";

  // Saved with the response, so that mending an earlier answer does not undo this verdict.
  const earlierAnswers = () => key.carried && Object.fromEntries(slGrading.sources(key).map(
    source => [source, slProgress.get(`${name.split("/")[0]}/${source}`).response]));

  const read = () => fields.map(field => {
    if (key.kind === "numbers") return field.value;
    if (key.kind === "order") return order;
    return boxes(field).filter(box => box.checked).map(box => box.value).join("");
  });

  const write = response => fields.forEach((field, i) => {
    const text = String(response?.[i] ?? "");
    if (key.kind === "numbers") {
      if (field.value !== text) field.value = text;
      return;
    }
    order = text;
    for (const box of boxes(field)) {
      box.checked = text.includes(box.value);
      if (key.kind === "order" && box.checked) {
        box.nextElementSibling.dataset.rank = text.indexOf(box.value) + 1;
      } else {
        delete box.nextElementSibling.dataset.rank;
      }
    }
  });

  const showVerdict = verdict => {
    for (const diagnosis of diagnoses) root.appendChild(diagnosis).hidden = true;
    status.replaceChildren();
    root.dataset.status = isRight(verdict) ? "right" : verdict?.status ?? "";
    fields.forEach((field, i) => {
      const faulty = Boolean(verdict?.fields.includes(i));
      field.classList.toggle("sl-faulty", faulty);
      if (key.kind === "numbers") field.setAttribute("aria-invalid", faulty);
    });
    if (!verdict) return;
    const places = verdict.fields.map(i => fields[i].getAttribute("aria-label") ?? `étape ${i + 1}`);
    status.appendChild(document.createElement("p")).textContent = messages[verdict.status];
    if (verdict.mistake !== null) status.appendChild(diagnoses[verdict.mistake]).hidden = false;
    if (fields.length > 1 && places.length) {
      status.appendChild(document.createElement("p")).textContent = places.length > 3
        ? `Il y a ${places.length} champs à revoir, encadrés de tirets.`
        : `À revoir\xa0: ${places.join("\xa0; ")}.`;
    }
  };

  const nextHint = () => saved().solved || sitting() ? undefined : hints[saved().hints ?? 0];

  const showHelp = () => {
    const given = saved().hints ?? 0;
    hints.forEach((hint, i) => { hint.hidden = i >= given; });
    correction.hidden = !saved().correction;
    help.hidden = !correction.hidden;
    help.textContent = nextHint() ? `Un indice (${given + 1}/${hints.length})` : "Voir la correction";
    root.classList.toggle("sl-achieved", Boolean(saved().solved));
  };

  const restore = () => {
    write(saved().response);
    for (const input of form.querySelectorAll("input")) input.disabled = sitting() === "handed";
    showVerdict(saved().checked ? slGrading.grade(key, read(), saved().earlier) : null);
    showHelp();
  };

  form.addEventListener("input", ({target}) => {
    if (key.kind === "order") {
      write([target.checked ? order + target.value : order.replace(target.value, "")]);
    }
    slProgress.update(name, {response: read(), checked: false});
    showVerdict(null);
  });

  const submit = () => {
    const earlier = earlierAnswers(), verdict = slGrading.grade(key, read(), earlier);
    const solved = saved().solved || isRight(verdict);
    slProgress.update(name, {response: read(), checked: true, solved, earlier});
    showVerdict(verdict);
    showHelp();
  };

  form.addEventListener("submit", event => {
    event.preventDefault();
    if (!sitting()) submit();
  });
  document.addEventListener("sl-hand-in", () => saved().checked || submit());

  help.addEventListener("click", () => {
    const hint = nextHint(), {hints: given = 0, solved} = saved();
    slProgress.update(name, hint ? {hints: given + 1} : {correction: true, peeked: !solved});
    showHelp();
    (hint ?? correction).focus();
  });

  document.addEventListener("sl-progress", restore);
  restore();
}
