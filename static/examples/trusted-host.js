// Is a trusted host always one of ours?
const isTrusted = (host) => host.endsWith("ex.com");

function check(host) {
  assume(/^[a-z.]+$/.test(host));
  assume(isTrusted(host));
  assert(/(^|\.)ex\.com$/.test(host));
}
