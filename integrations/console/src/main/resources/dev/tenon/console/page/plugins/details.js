// What is known of one plugin, and what can be done with it.

import { button, el, shortName } from "../shared/dom.js";

/** @import { Plugin } from "../shared/types.js" */

/** @type {Record<string, string[]>} */
const ACTIONS = {
  started: ["Reload", "Disable", "Unload"],
  failed: ["Reload", "Enable", "Disable", "Unload"],
  disabled: ["Enable", "Unload"],
  unloaded: ["Load"],
};

/**
 * Returns the key by which the focus passes from a button to the one that takes its action back.
 *
 * @param {string} label
 * @param {string} state
 */
function focusKeyOf(label, state) {
  if (label === "Enable" && state === "failed") {
    return label; // Disable stands beside it.
  }
  return { Enable: "Disable", Load: "Unload" }[label] ?? label;
}

/** @param {[string, string[], string?][]} facts Each with a term, its values and perhaps a tooltip. */
function definitions(facts) {
  const given = facts.filter(([, values]) => values.some((value) => value !== ""));
  return el(
    "dl",
    {},
    ...given.flatMap(([term, values, title]) => [
      el("dt", { title }, term),
      el("dd", {}, values.join("\n")),
    ]),
  );
}

/**
 * @param {Plugin} plugin
 * @param {(action: string) => unknown} change
 */
export function describePlugin(plugin, change) {
  const actions = (ACTIONS[plugin.state] ?? []).map((label) =>
    button(label, () => change(label.toLowerCase()), {
      "data-key": focusKeyOf(label, plugin.state),
    }),
  );
  return [
    el(
      "div",
      { class: "buttons" },
      el("span", { class: `state ${plugin.state}` }, plugin.state),
      ...actions,
    ),
    plugin.description && el("p", {}, plugin.description),
    plugin.reason && el("p", { class: "callout danger" }, plugin.reason),
    plugin.refusedReload &&
      el(
        "p",
        { class: "callout warning" },
        `Its new version is not running: ${plugin.refusedReload}`,
      ),
    ...plugin.warnings.map((warning) => el("p", { class: "callout warning" }, warning)),
    definitions([
      ["Id", [plugin.id]],
      ["Version", [plugin.version]],
      ["Vendor", [plugin.vendor]],
      ["Source", [plugin.source]],
      ["Requires", plugin.requires],
      ["Optional", plugin.optional],
    ]),
  ];
}

/** @param {Plugin} plugin */
export function describeRegistrations({ registers }) {
  const places = [...new Set(registers.map(({ place }) => place))];
  /** @param {string} place */
  const namesIn = (place) =>
    registers.filter((each) => each.place === place).map(({ name }) => name);
  return places.length === 0
    ? []
    : [
        el("h3", {}, "Registers"),
        definitions(places.map((place) => [shortName(place), namesIn(place), place])),
      ];
}
