// @ts-check
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";

test("every script outside unchecked.txt asks to be type-checked", () => {
  const exempt = readFileSync(new URL("unchecked.txt", import.meta.url), "utf8").split("\n");
  for (const path of ["./", "../../ifcs/browser/"]) {
    const folder = new URL(path, import.meta.url);
    const names = readdirSync(folder, { recursive: path !== "./", encoding: "utf8" });
    for (const name of names.filter((each) => each.endsWith(".js") && !exempt.includes(basename(each)))) {
      assert.match(readFileSync(new URL(name, folder), "utf8"), /^\/\/ @ts-check\n/, name);
    }
  }
});
