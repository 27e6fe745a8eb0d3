// Is the preview of a post free of tags?
function preview(html) {
  return html.replace(/<.*?>/g, "");
}

function check(post) {
  const text = preview(post);
  assert(!/<[^>]*>/.test(text));
}
