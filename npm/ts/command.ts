#!/usr/bin/env node
/** `npx backstitch`: the commonest flags of the native command, with its reports and exit statuses. */

import { createReadStream, readFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { command } from "backstitch-bindings";

import { disk } from "./disk.js";
import { load } from "./load.js";

const HELP = `Checks claims about JavaScript's strings, and solves string constraints.

Prints sat, unsat or unknown for each check. It reads JavaScript and TypeScript with their imports,
SMT-LIB, and the path language. In JavaScript, sat means that some input to the function \`check\`
makes an \`assert\` fail.

Usage: backstitch [OPTIONS] [FILE]
       backstitch --test [OPTIONS] [PATH]...

Options:
      --test               Run each JavaScript function whose name starts with \`check\`, in these
                           files and in the *.check.* files under these folders
      --timeout <SECONDS>  Give up on a check after this long; 0 is no limit [with --test: 60]
      --memory <MB>        Give up on a check that needs more memory than this [default: 1024]
      --model              After sat, print the value of each variable
      --all <NAME>         After sat, print all the values that this string can have, as a regex
      --json               Print one JSON object for each check
      --steps              Tell each step of the search
  -h, --help               Print help
  -V, --version            Print version

Exit status: 0 for any answer, 1 for bad input, 2 for bad usage.
With --test: 0 only if every check is proved.`;

const OPTIONS = {
  test: { type: "boolean", default: false },
  timeout: { type: "string" },
  memory: { type: "string", default: "1024" },
  model: { type: "boolean", default: false },
  all: { type: "string" },
  json: { type: "boolean", default: false },
  steps: { type: "boolean", default: false },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

/** The solver refuses a longer text, so reading stops just past it. */
const MOST_BYTES = 32 << 20;

function quit(status: number, message: string): never {
  console.error(
    `error: ${message}${status === 2 ? "\n\nFor more information, try '--help'." : ""}`,
  );
  process.exit(status);
}

function readFlags(): ReturnType<
  typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>
> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return quit(2, (error as Error).message.split(". To specify")[0] ?? "");
  }
}

function number(flag: string, text: string, form: RegExp): number {
  return form.test(text) ? Number(text) : quit(2, `invalid value '${text}' for '--${flag}'`);
}

async function readInput(path?: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of path === undefined ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > MOST_BYTES) break;
    }
  } catch (error) {
    quit(1, `${path ?? "<stdin>"}: ${(error as Error).message}`);
  }
  return Buffer.concat(chunks);
}

async function main(): Promise<void> {
  const { values, positionals } = readFlags();
  if (values.help) return console.log(HELP);
  if (values.version) {
    const manifest = readFileSync(new URL("./package.json", import.meta.url), "utf8");
    return console.log(`backstitch ${JSON.parse(manifest).version}`);
  }
  const { test, steps } = values;
  if (!test && positionals.length > 1) quit(2, "only '--test' takes several paths");
  if (test && steps) quit(2, "'--test' cannot be used with '--steps'");
  if (test && values.all !== undefined) quit(2, "'--test' cannot be used with '--all'");
  const seconds = /^(\d+\.?\d*|\.\d+)$/;
  const flags = {
    ...values,
    paths: test ? positionals : positionals.filter((path): boolean => path !== "-"),
    timeout: values.timeout === undefined ? undefined : number("timeout", values.timeout, seconds),
    memory: number("memory", values.memory, /^[1-9]\d*$/),
    hasColour:
      Boolean((test ? process.stdout : process.stderr).isTTY) && !("NO_COLOR" in process.env),
  };
  const input = test ? Buffer.alloc(0) : await readInput(flags.paths[0]);
  await load();
  process.stdout.on("error", (error: NodeJS.ErrnoException): void => {
    // If the pipe is closed, whoever was reading has seen enough.
    if (error.code !== "EPIPE") quit(1, `cannot write the answer: ${error.message}`);
  });
  process.exitCode = command(flags, input, disk, process.stdout, process.stderr) ? 0 : 1;
}

await main();
