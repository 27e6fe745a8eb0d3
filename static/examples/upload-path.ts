// Can a file's name still climb out of its folder?
class Store {
  constructor(private root: string) {}

  path(name: string): string {
    return this.root + name.replaceAll("../", "");
  }
}

function check(name: string) {
  const path = new Store("/up/").path(name);
  assert(!path.includes("/../"));
}
