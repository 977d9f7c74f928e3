import { parseWith } from "../../common/parse.ts";
import { readDocument } from "../../files/text/yaml.ts";
import { type FrameModel, frameSchema } from "./schema.ts";

export async function readFrame(path: string): Promise<FrameModel> {
  const { data, locate } = await readDocument(path);
  return parseWith(frameSchema, data, locate);
}
