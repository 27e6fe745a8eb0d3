// Is "../" gone once nothing changes any more?
function dropParents(file) {
  let before;
  do {
    before = file;
    file = file.replaceAll("../", "");
  } while (file !== before);
  return file;
}

function check(path) {
  assert(!dropParents(path).includes("../"));
}
