import { chromium } from "playwright-core";

/** Debian's Chromium, with nothing that would reach for the network. As in a reader's, the back button may bring a page back alive. */
export function startBrowser() {
  const quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: quiet,
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
}
