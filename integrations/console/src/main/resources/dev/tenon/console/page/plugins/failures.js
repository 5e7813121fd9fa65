// The banners above every view, for plugins that have failed or whose new version was refused.

import { button, el, rebuild } from "../shared/dom.js";

/** @import { PluginFailure } from "../shared/types.js" */

export function createFailureBanners() {
  const element = el("div", { class: "banners", role: "alert", "aria-label": "Plugin failures" });
  /** @type {Set<number>} */
  const dismissed = new Set();
  /** @type {PluginFailure[]} */
  let failures = [];
  let drawn = "";

  /** @param {PluginFailure} failure */
  function banner({ number, plugin, isRefusedReload, reason }) {
    const title = isRefusedReload
      ? `The new version of ${plugin} is not running`
      : `The plugin ${plugin} has failed`;
    const dismiss = () => {
      dismissed.add(number);
      draw();
    };
    return el(
      "div",
      { class: "banner callout danger" },
      el("span", {}, el("strong", {}, title), `: ${reason}`),
      button("Dismiss", dismiss, { "data-key": `dismiss ${number}` }),
    );
  }

  /** Draws only a change, which a screen reader then reads out once. */
  function draw() {
    const shown = failures.filter(({ number }) => !dismissed.has(number));
    const numbers = shown.map(({ number }) => number).join();
    if (numbers !== drawn) {
      drawn = numbers;
      rebuild(element, ...shown.map(banner));
    }
  }

  return {
    element,
    /** @param {import("../shared/types.js").Status} status */
    update(status) {
      failures = status.failures;
      draw();
    },
  };
}
