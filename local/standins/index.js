export { StateMachine } from "aws-local-stepfunctions";
export { buildApp } from "fauxqs";
export { default as Lambda } from "serverless-offline/lambda";
