// Sends the edits and saves of one document, in the order in which the user has made them.

import { Failure, post } from "../shared/api.js";
import { showDialog } from "../shared/dialog.js";
import { el } from "../shared/dom.js";
import { clearNotice, clearNoticeAfterSave, showFailure } from "../shared/notice.js";
import { createQueue } from "../shared/order.js";

/** @typedef {ReturnType<typeof createEdits>} Edits */

export const LOAD_LABEL = "Load from disk";

/** @param {number} number The number of the document. */
export function createEdits(number) {
  const inOrder = createQueue();
  let steps = 0;
  let pending = 0;
  /** @type {import("../shared/types.js").DocumentStatus | undefined} */
  let newest;

  /** @param {import("../shared/types.js").DocumentStatus} status */
  function note(status) {
    if (status.steps >= steps) {
      steps = status.steps;
      newest = status;
    }
  }

  /**
   * @param {string} call
   * @param {() => object | undefined} values Asked when it is the call's turn; undefined skips it.
   */
  async function send(call, values) {
    pending++;
    try {
      await inOrder(async () => {
        const given = values();
        if (given) {
          note(await post(call, { document: number, steps, ...given }));
          if (call === "document/save") {
            clearNoticeAfterSave();
          } else {
            clearNotice();
          }
        }
      });
    } finally {
      pending--;
    }
  }

  const isUnsaved = () => pending > 0 || (newest?.isUnsaved ?? false);

  /** Replaces the document with what its file has now. It asks before that drops any edits. */
  function load() {
    const action = () => send("document/load", () => ({}));
    return isUnsaved()
      ? showDialog({
          title: "Drop your edits?",
          content: [
            el("p", {}, "Loading the file drops your unsaved edits, and cannot be undone."),
          ],
          verb: "Drop and load",
          action,
        })
      : action();
  }

  return {
    note,
    isUnsaved,
    load,

    /** @param {{action: string, path: string, text?: string, target?: string, index?: number, gesture?: string}} edit */
    apply: (edit) => send("document/edit", () => edit),

    /** @param {"undo" | "redo"} action */
    step: (action) => send("document/edit", () => (newest?.[action] ? { action } : undefined)),

    async save() {
      try {
        await send("document/save", () => ({}));
      } catch (thrown) {
        if (!(thrown instanceof Failure && thrown.isConflict)) {
          throw thrown;
        }
        await showDialog({
          title: "Replace the file?",
          content: [el("p", {}, `${thrown.message}. Saving would replace it with your version.`)],
          alternative: newest?.canLoad
            ? { verb: LOAD_LABEL, action: () => load().catch(showFailure) }
            : undefined,
          verb: "Overwrite",
          action: () => send("document/save", () => ({ overwrite: true })),
        });
      }
    },
  };
}
