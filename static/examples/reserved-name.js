// Can anyone register as "kim"?
function register(name) {
  if (/^kim$/i.test(name)) throw new Error("taken");
  return name.toLowerCase();
}

function check(name) {
  assert(register(name) !== "kim");
}
