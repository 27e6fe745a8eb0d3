// Does the filter remove every <script>?
function clean(html) {
  return html.replace(/<script>/gi, "");
}

function check(comment) {
  assert(!clean(comment).includes("<script>"));
}
