// CodeMirror, set up for a few lines of Python on any screen.
import {
  defaultKeymap, history, historyKeymap, indentLess, indentMore, indentWithTab, undo,
} from "@codemirror/commands";
import {pythonLanguage} from "@codemirror/lang-python";
import {bracketMatching, indentOnInput, indentUnit, syntaxHighlighting} from "@codemirror/language";
import {Compartment, EditorState} from "@codemirror/state";
import {Decoration, EditorView, keymap, lineNumbers} from "@codemirror/view";
import {classHighlighter} from "@lezer/highlight";
import {button, element} from "../progress/dom.js";

const PHRASES = {"Selection deleted": "Sélection effacée", "Control character": "Caractère de contrôle"};
// What a phone's keyboard lacks, or keeps two taps away.
const COMMANDS = [["⇥", "Indenter", indentMore], ["⇤", "Désindenter", indentLess], ["↶", "Annuler", undo]];
const SIGNS = "()[]:=*/-+<>_";
const KEYS_HELP = "Tab indente. Pour sortir de l’éditeur, faites Échap puis Tab. Ctrl + Entrée lance le code.";

// The rest of a wrapped line starts further right than its beginning.
const hangingIndent = EditorView.decorations.compute(["doc"], ({doc}) =>
  Decoration.set(Array.from({length: doc.lines}, (_, i) => {
    const line = doc.line(i + 1), hang = Math.min(/^ */.exec(line.text)[0].length + 2, 18);
    return Decoration.line({attributes: {style: `--sl-hang: ${hang}ch`}}).range(line.from);
  })));

function keyBar(view) {
  const type = sign => () => view.dispatch(view.state.replaceSelection(sign), {userEvent: "input.type"});
  const keys = [...COMMANDS, ...[...SIGNS].map(sign => [sign, null, type(sign)])].map(([text, name, run]) => {
    const key = button(text, () => { run(view); view.focus(); });
    if (name) key.setAttribute("aria-label", name);
    key.tabIndex = -1;
    key.onmousedown = event => event.preventDefault();  // the phone's keyboard stays open
    return key;
  });
  return element("div", {className: "sl-keys-bar"}, ...keys);
}

export function createEditor({id, label, onEdit, onRun}) {
  const lock = new Compartment(), dom = element("div", {className: "sl-editor d-print-none"});
  const run = () => { onRun(); return true; };
  const extensions = [
    pythonLanguage, syntaxHighlighting(classHighlighter), indentUnit.of("    "), indentOnInput(),
    bracketMatching(), history(), lineNumbers(), EditorView.lineWrapping, hangingIndent, lock.of([]),
    keymap.of([{key: "Mod-Enter", run}, indentWithTab, ...defaultKeymap, ...historyKeymap]),
    EditorState.phrases.of(PHRASES),
    EditorView.contentAttributes.of({"aria-label": label, "aria-describedby": id, "tabindex": "0"}),
    EditorView.updateListener.of(({docChanged, state}) => docChanged && onEdit(state.doc.toString())),
  ];
  const view = new EditorView({parent: dom, extensions});
  dom.append(keyBar(view), element("p", {id, className: "sl-keys-help"}, KEYS_HELP));
  const text = () => view.state.doc.toString();

  return {
    dom,
    text,
    // As if typed, so that it can be undone.
    replace(insert) {
      view.dispatch({changes: {from: 0, to: view.state.doc.length, insert}});
      view.focus();
    },
    // Saved code, which is no edit: the history starts again from it.
    show(doc, readOnly) {
      if (doc !== text()) view.setState(EditorState.create({doc, extensions}));
      view.dispatch({effects: lock.reconfigure(EditorState.readOnly.of(readOnly))});
    },
  };
}
