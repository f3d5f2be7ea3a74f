import { chromium } from "playwright-core";

/** Debian's Chromium, with nothing that would reach for the network. */
export function startBrowser() {
  const quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: quiet });
}
