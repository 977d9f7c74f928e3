// How the SDK's clients connect: through the user's proxy if there is one, and with look-ups shared.

import dns, { type LookupAddress } from "node:dns";
import { Agent as HttpAgent } from "node:http";
import { Agent as HttpsAgent } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { NodeHttpHandler } from "@smithy/node-http-handler";
import { getProxyForUrl } from "proxy-from-env";
import { AwsProblem } from "./problems.ts";

/** How long a DNS answer is cached. It is about the time to live of AWS's own. */
const ANSWER_MILLISECONDS = 5000;
const CONNECT_MILLISECONDS = 5000;

const answers = new Map<string, Promise<LookupAddress[]>>();
let turn = 0;

/** Node resolves two names at a time, so a thousand connections that each asked would time out in the queue. */
const sharedLookup: LookupFunction = (host, options, callback) => {
  const key = `${host} ${options.family}`;
  if (!answers.has(key)) {
    const answer = new Promise<LookupAddress[]>((resolve, reject) =>
      dns.lookup(host, { ...options, all: true }, (error, found) => (error ? reject(error) : resolve(found))),
    );
    const forget = (): boolean => answers.delete(key);
    answer.then(() => setTimeout(forget, ANSWER_MILLISECONDS).unref(), forget);
    answers.set(key, answer);
  }
  answers.get(key)?.then(
    (found) => {
      // The connections are spread over the addresses of the family that the system prefers.
      const preferred = found.filter(({ family }) => family === found[0].family);
      const first = preferred[turn++ % preferred.length];
      if (options.all) callback(null, [first, ...found.filter((each) => each !== first)]);
      else callback(null, first.address, first.family);
    },
    (error) => callback(error, []),
  );
};

/** As curl and the AWS command read them: a domain in NO_PROXY covers its hosts, and a bare proxy speaks HTTP. */
export function proxyFor({ protocol, hostname, port }: { protocol: string; hostname: string; port?: number }): string {
  const labels = isIP(hostname) ? [hostname] : hostname.split(".");
  const proxies = labels.map((_, i) =>
    getProxyForUrl(`${protocol}//${labels.slice(i).join(".")}${port ? `:${port}` : ""}`),
  );
  if (proxies.includes("")) return "";
  const isAsWritten = Object.entries(process.env).some(
    ([name, value]) => /_proxy$/i.test(name) && value === proxies[0],
  );
  return isAsWritten ? proxies[0] : proxies[0].replace(/^https:/, "http:");
}

export interface ConnectionLimits {
  /** The seconds that a connection may be silent. A transfer that keeps moving may take any time. */
  readonly idleTimeout: number;
  readonly sockets: number;
  /** Set for the emulator, which no proxy can reach. */
  readonly isDirect?: boolean;
}

async function agentsVia(proxy: string, maxSockets: number): Promise<{ httpAgent: HttpAgent; httpsAgent: HttpsAgent }> {
  const options = { keepAlive: true, maxSockets, lookup: sharedLookup };
  if (!proxy) return { httpAgent: new HttpAgent(options), httpsAgent: new HttpsAgent(options) };
  if (!URL.canParse(proxy) || !/^https?:/i.test(proxy))
    throw new AwsProblem(
      "The proxy in HTTPS_PROXY or ALL_PROXY is no HTTP address. Give one such as http://proxy:8080.",
    );
  const { HttpProxyAgent } = await import("http-proxy-agent");
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  return { httpAgent: new HttpProxyAgent(proxy, options), httpsAgent: new HttpsProxyAgent(proxy, options) };
}

type Handle = NodeHttpHandler["handle"];

/** The SDK ignores HTTPS_PROXY and NO_PROXY, so this handler applies them to each host. */
export class ProxyAwareHandler extends NodeHttpHandler {
  readonly #limits: ConnectionLimits;
  readonly #byOrigin = new Map<string, Promise<NodeHttpHandler>>();

  constructor(limits: ConnectionLimits) {
    super();
    this.#limits = limits;
  }

  async #handlerVia(proxy: string): Promise<NodeHttpHandler> {
    const { idleTimeout, sockets } = this.#limits;
    return new NodeHttpHandler({
      ...(await agentsVia(proxy, sockets)),
      connectionTimeout: CONNECT_MILLISECONDS,
      socketTimeout: 1000 * idleTimeout,
    });
  }

  override handle(...[request, options]: Parameters<Handle>): ReturnType<Handle> {
    const origin = `${request.protocol} ${request.hostname} ${request.port}`;
    const handler = this.#byOrigin.get(origin) ?? this.#handlerVia(this.#limits.isDirect ? "" : proxyFor(request));
    this.#byOrigin.set(origin, handler);
    return handler.then((made) => made.handle(request, options));
  }

  override destroy(): void {
    for (const handler of this.#byOrigin.values())
      handler.then(
        (made) => made.destroy(),
        () => {},
      );
  }
}
