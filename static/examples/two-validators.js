// Do the form and the server accept the same PINs?
const form = (pin) => /^\d{4}$/.test(pin);
const server = (pin) => /^\d{4}$/m.test(pin);

function check(pin) {
  assert(form(pin) === server(pin));
}
