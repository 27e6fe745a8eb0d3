// Is "ms" always read as milliseconds?
function check(delay) {
  assume(/^\d+ms$/.test(delay));
  const unit = delay.match(/(\d+)(m|ms|s)/)[2];
  assert(unit === "ms");
}
