import { test } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { succeeds } from "../helpers/outcomes.js";
import { folder, spell } from "../helpers/support.js";

const APP = {
  "src/main.ts": [
    'import "reflect-metadata";',
    'import { NestFactory } from "@nestjs/core";',
    'import { App } from "./app";',
    "async function main() {",
    "  const app = await NestFactory.create(App, { logger: false });",
    '  await app.listen(0, "127.0.0.1");',
    "  console.log(await (await fetch(`${await app.getUrl()}/double/21`)).text());",
    "  await app.close();",
    "}",
    "void main();",
  ].join("\n"),
  "src/app.ts": [
    'import { Controller, Get, Module, Param } from "@nestjs/common";',
    'import { Amount, Doubler } from "./doubler";',
    "@Controller() class Routes {",
    "  constructor(private readonly doubler: Doubler) {}",
    "  <<the route>>",
    "}",
    "@Module({ controllers: [Routes], providers: [Doubler] }) export class App {}",
  ].join("\n"),
  "the route": [
    '@Get("double/:n") double(@Param("n") n: Amount) {',
    '  const [type] = Reflect.getMetadata("design:paramtypes", this, "double");',
    "  return `${type.name} ${this.doubler.double(Number(n))}`;",
    "}",
  ].join("\n"),
  "src/doubler.ts": [
    'import { Injectable } from "@nestjs/common";',
    "export type Amount = number;",
    "@Injectable() export class Doubler { double(n: Amount) { return n * 2; } }",
  ].join("\n"),
};

test("a NestJS app with injection runs from a document as its build does", () => {
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const compilerOptions = { module: "commonjs", target: "es2021", rootDir: "src", skipLibCheck: true, ...decorators };
  const files = { "package.json": "{}", "tsconfig.json": JSON.stringify({ compilerOptions }) };
  const project = linkToolSet(folder({ ...files, "app.md": spell("md", APP) }), "nest");
  succeeds(project.litmap(["run"]), "Number 42\n");
  project.litmap(["build"]);
  succeeds(project.exec(process.execPath, ["dist/main.js"]), "Number 42\n");
});
