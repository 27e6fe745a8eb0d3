// Does every quote end up escaped?
function escapeQuotes(s) {
  let out = "";
  let escaped = false;
  for (let i = 0; i < s.length; i++) {
    const c = s[i];
    if (c === '"' && !escaped) {
      out += "\\";
    }
    out += c;
    escaped = c === "\\";
  }
  return out;
}

function check(s) {
  // A backslash takes the next letter with it.
  const others = escapeQuotes(s).replace(/\\./gs, "");
  assert(!others.includes('"'));
}
