// Is "ms" always read as milliseconds?
function check(delay) {
  assume(/^\d+ms$/.test(delay));
  const [, amount, unit] =
    delay.match(/(\d+)(m|ms|s)/);
  assert(unit === "ms");
}
