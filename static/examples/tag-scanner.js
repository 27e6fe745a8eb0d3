// Does the loop do what the regex does?
function stripTags(html) {
  let text = "";
  let inTag = false;
  for (let i = 0; i < html.length; i++) {
    const c = html[i];
    if (inTag) {
      inTag = c !== ">";
    } else if (c === "<") {
      inTag = true;
    } else {
      text += c;
    }
  }
  return text;
}

function check(html) {
  assert(stripTags(html) === html.replace(/<[^>]*>?/g, ""));
}
