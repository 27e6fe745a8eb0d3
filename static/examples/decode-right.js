// Does decoding undo encoding?
const encode = (s) => s
  .replace(/&/g, "&amp;")
  .replace(/</g, "&lt;");

const decode = (s) => s
  .replace(/&lt;/g, "<")
  .replace(/&amp;/g, "&");

function check(text) {
  assert(decode(encode(text)) === text);
}
