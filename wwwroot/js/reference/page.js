// @ts-check
// Starts Scalar with everything switched off that would reach another host.

/** @typedef {{ Scalar?: { createApiReference(selector: string, options: Record<string, unknown>): void } }} WithScalar */

const site = new URL("../../", import.meta.url);

// Scalar's validator would otherwise try eval, which the content security policy forbids.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });

const scalar = document.createElement("script");
scalar.src = new URL("openapi/scalar.js", site).href;
scalar.onload = () =>
  /** @type {Window & WithScalar} */ (window).Scalar?.createApiReference("#reference", {
    url: new URL("openapi/v1.json", site).href,
    withDefaultFonts: false,
    telemetry: false,
    agent: { disabled: true },
    mcp: { disabled: true },
    showDeveloperTools: "never",
    hideClientButton: true,
    documentDownloadType: "json",
    authentication: { preferredSecurityScheme: "key" },
  });
document.head.append(scalar);
