// Has each request answered by `autoc serve`. The static site has a file of its own in place of this one.

/**
 * @param {string} action
 * @param {Blob} body
 * @param {AbortSignal} signal Hanging up cancels the work.
 * @returns {Promise<string>} JSON. Any failure says why in its message.
 */
export async function send(action, body, signal) {
  const response = await fetch(`api/${action}`, { method: "POST", body, signal }).catch(() => {
    throw new Error("cannot reach autoc: is `autoc serve` still running?");
  });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}
