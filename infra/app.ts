// The app of cdk.json. It takes "-c stack=NAME" and "-c plugins=a.mjs,b.mjs".

import { App } from "aws-cdk-lib";
import { addStack } from "./stack.ts";

const app = new App();
addStack(app, app.node.tryGetContext("stack"), { plugins: app.node.tryGetContext("plugins")?.split(",") });
