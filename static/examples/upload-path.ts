// Can a file's name still climb out of its folder?
class Store {
  private readonly root = "/up/";

  path(name: string): string {
    return this.root + name.replaceAll("../", "");
  }
}

function check(name: string) {
  const path = new Store().path(name);
  assert(!path.includes("/../"));
}
