// Can a < or a > get through?
const NAMES = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

function escapeText(s) {
  let out = "";
  let done = 0;
  for (let i = 0; i < s.length; i++) {
    const name = NAMES[s[i]];
    if (name) {
      out += s.slice(done, i) + name;
      done = i + 1;
    }
  }
  return out + s.slice(done);
}

function check(text) {
  assert(!/[<>]/.test(escapeText(text)));
}
