// Does decoding undo encoding?
const encode = (s) => s
  .replace(/&/g, "&amp;")
  .replace(/</g, "&lt;");

const decode = (s) => s
  .replace(/&amp;/g, "&")
  .replace(/&lt;/g, "<");

function check(text) {
  assert(decode(encode(text)) === text);
}
